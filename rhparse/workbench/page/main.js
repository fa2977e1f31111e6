// Keeps the page in step with the sentence, the drafts and the files on disk.

import { showAnnotation } from "./annotate.js";
import { announce, ask, askLatest, drafts, grammar, isAnnotating, on, record, shown } from "./api.js";
import { $, button, debounced, fill, say } from "./dom.js";
import { refreshFiles, showFile, showProblems } from "./editor.js";
import "./learn.js";
import { showNetwork } from "./network.js";
import { showParse } from "./parse.js";
import "./review.js";
import { resetWhy } from "./why.js";

const POLL_MILLISECONDS = 700;
let revision = null;
let isOffline = false;
let wasAnnotating = false;
// Whether the text in the box has yet to be cut into sentences.
let isTyped = true;

async function followRules() {
  try {
    Object.assign(grammar, await askLatest("outline", { drafts }));
  } catch (error) {
    if (!error.problems) throw error;
    const { file, line } = error.problems.find((each) => each.severity === "error");
    $("picture").classList.add("out-of-date");
    fill("hint", button(`The rules have errors, first at ${file}:${line}.`, () => showFile(file, line), "link bad"));
    return showProblems(error.problems);
  }
  announce("grammar");
  await followSentence().catch((error) => say(error.message, true));
  await showProblems(grammar.problems);
}

// Faulty rules are reported by `followRules`. A late word on them here would hide the answer to the user's last click.
function followSentence() {
  return showSentence().catch((error) => {
    if (!error.problems) throw error;
  });
}

async function showSentence() {
  sessionStorage.setItem("sentence", $("sentence").value);
  if (isTyped) {
    const text = $("sentence").value;
    const { sentences } = await askLatest("split", { text, drafts });
    if (!isTyped || text !== $("sentence").value) return;
    isTyped = false;
    Object.assign(shown, { text: sentences[0] ?? "", key: "" });
    offer(sentences, 0);
  }
  await (isAnnotating() ? showAnnotation() : showParse());
  await showNetwork();
}

// Several sentences in the box are shown one at a time.
function offer(sentences, current) {
  const choose = (text, number) => () => {
    Object.assign(shown, { text, key: "" });
    offer(sentences, number);
    return changeSentence();
  };
  const label = (text, number) => `${number + 1}. ${text.length > 28 ? `${text.slice(0, 27)}…` : text}`;
  const buttons = sentences.map((text, number) => button(label(text, number), choose(text, number), number === current ? "current" : ""));
  fill("sentences", sentences.length > 1 ? buttons : "");
}

// Other parts of the page switch panes too, and the browser reports only the user's own clicks.
function followPane() {
  if (isAnnotating() === wasAnnotating) return;
  wasAnnotating = isAnnotating();
  document.body.classList.toggle("is-annotating", wasAnnotating);
  return followSentence();
}

async function followFiles() {
  const state = await ask("files");
  if (isOffline) say("");
  isOffline = false;
  if (state.revision === revision) return;
  revision = state.revision;
  fill("project", state.project ?? "read-only");
  document.body.classList.toggle("read-only", !state.project);
  await refreshFiles(state.files);
  await followRules();
}

function changeSentence() {
  resetWhy();
  return followSentence();
}

addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  isOffline = Boolean(event.reason.isOffline);
  say(event.reason.message, true);
});
const afterTyping = debounced(changeSentence, 250);
$("sentence").oninput = () => {
  say("");
  isTyped = true;
  afterTyping();
};
$("sentence").onkeydown = (event) => event.key === "Enter" && event.preventDefault();
$("accept").onclick = () => record(false);
$("pin").onclick = () => record(true);
on("edited", followRules);
on("written", followFiles);
on("pane", followPane);
for (const pane of document.getElementsByName("pane")) pane.onchange = followPane;
on("sentence", ({ text, key = "" }) => {
  $("sentence").value = text;
  Object.assign(shown, { text, key });
  isTyped = false;
  offer([], 0);
  return changeSentence();
});

$("sentence").value ||= sessionStorage.getItem("sentence") ?? "";
resetWhy();
$("show-why").checked = true;
followFiles();
setInterval(() => document.hidden || followFiles(), POLL_MILLISECONDS);
