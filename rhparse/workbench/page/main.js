// Keeps the page in step with the sentence, the drafts and the files on disk.

import { announce, ask, askLatest, drafts, grammar, on, record } from "./api.js";
import { $, button, debounced, fill, say } from "./dom.js";
import { refreshFiles, showFile, showProblems } from "./editor.js";
import { showNetwork } from "./network.js";
import { showParse } from "./parse.js";
import "./review.js";
import { resetWhy } from "./why.js";

const POLL_MILLISECONDS = 700;
let revision = null;
let isOffline = false;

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

async function followSentence() {
  sessionStorage.setItem("sentence", $("sentence").value);
  await showParse();
  await showNetwork();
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
  afterTyping();
};
$("sentence").onkeydown = (event) => event.key === "Enter" && event.preventDefault();
$("accept").onclick = () => record(false);
$("pin").onclick = () => record(true);
on("edited", followRules);
on("written", followFiles);
on("sentence", (text) => {
  $("sentence").value = text;
  return changeSentence();
});

$("sentence").value ||= sessionStorage.getItem("sentence") ?? "";
resetWhy();
followFiles();
setInterval(() => document.hidden || followFiles(), POLL_MILLISECONDS);
