// The review queue of a text, worked through by keyboard.

import { announce, ask, record, sentence } from "./api.js";
import { $, fill, h, say } from "./dom.js";

const PROBLEMS = { outscored: "outscored", lost_tie: "lost a tie", many_ties: "many ties", no_parse: "no full parse" };
let queue = [];
let position = 0;

function goTo(next) {
  $("queue").children[position]?.classList.remove("current");
  position = Math.max(0, Math.min(next, queue.length - 1));
  $("queue").children[position].classList.add("current");
  $("queue").children[position].scrollIntoView({ block: "nearest" });
  announce("sentence", queue[position].text);
}

async function settle(pin) {
  const settled = position;
  if (sentence() !== queue[settled].text) return goTo(settled);
  await record(pin);
  $("queue").children[settled].lastChild.replaceWith(h("small", { className: "good" }, pin ? "pinned" : "accepted"));
  if (position === settled) goTo(settled + 1);
}

const inBase64 = (file) =>
  new Promise((resolve, reject) => {
    const onload = ({ target }) => resolve(target.result.split(",")[1] ?? "");
    Object.assign(new FileReader(), { onload, onerror: ({ target }) => reject(target.error) }).readAsDataURL(file);
  });

$("corpus").onchange = async ({ target: { files: [file] } }) => {
  if (!file) return;
  say(`Reviewing ${file.name}…`);
  ({ queue } = await ask("review", { name: file.name, content: await inBase64(file) }));
  say(`${queue.length} sentences, with the ${queue.filter((each) => each.problems.length).length} that have problems first.`);
  fill("queue", queue.map(({ text, problems }, number) =>
    h("li", { onclick: () => goTo(number) }, text, h("small", { className: "bad" }, problems.map((each) => PROBLEMS[each]).join(", ")))));
  goTo(0);
  $("queue").focus();
};

const KEYS = { j: () => goTo(position + 1), k: () => goTo(position - 1), a: () => settle(false), p: () => settle(true) };
document.addEventListener("keydown", (event) => {
  const key = event.target === $("queue") ? { ArrowDown: "j", ArrowUp: "k" }[event.key] ?? event.key : event.key;
  const isTyping = event.target.matches("textarea, select") || event.ctrlKey || event.metaKey || event.altKey;
  if (isTyping || !queue.length || !$("show-review").checked || !(key in KEYS)) return;
  event.preventDefault();
  KEYS[key]();
});
