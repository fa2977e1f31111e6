// The project's files: editing, errors in place, the effect of an edit, and saving.

import { announce, ask, askLatest, drafts, on } from "./api.js";
import { $, button, debounced, fill, h, quiet, say } from "./dom.js";
import { highlight } from "./highlight.js";

// By name: each file as it was read, with its version, and whether it has changed on disk under a draft.
const opened = {};
let current = null;
let problems = [];
let soughtLine = 0;
let names = [];

export const placeLink = ({ file, line }, label = `${file.replace("<builtin>/", "")}:${line}`) =>
  button(label, () => showFile(file, line), "link");

export async function showFile(name, line = 0) {
  $("show-rules").checked = true;
  announce("pane");
  await open(name, line);
  $("editor").scrollTo(0, 18 * Math.max(0, line - 4));
}

async function open(name, line = 0) {
  if (!(name in drafts)) opened[name] = await ask("read", { name });
  [current, soughtLine] = [name, line];
  $("source").value = drafts[name] ?? opened[name].text;
  $("source").readOnly = !opened[name].writable;
  draw();
}

function draw() {
  if (!current) return;
  const lines = $("source").value.split("\n").map((line, index) => {
    const faults = problems.filter((each) => each.file === current && each.line === index + 1);
    const className = faults.length ? "faulty" : index + 1 === soughtLine ? "sought" : "";
    return h("div", { className }, highlight(line, faults.map((each) => each.column)));
  });
  fill("highlighted", lines);
  const listed = [...new Set([...Object.keys(drafts), ...names, current])];
  fill("files", listed.map((name) => h("option", { value: name }, name in drafts ? `${name} (edited)` : name)));
  $("files").value = current;
  $("save").disabled = $("revert").disabled = !(current in drafts);
  $("conflict").hidden = !(current in drafts && opened[current].isOvertaken);
}

export async function refreshFiles(listed) {
  names = listed;
  for (const name of Object.keys(drafts)) {
    opened[name].isOvertaken = (await ask("read", { name })).version !== opened[name].version;
  }
  const name = current ?? names.find((each) => each.startsWith("preferences/")) ?? names[0];
  const isUnchanged = name in opened && (await ask("read", { name })).version === opened[name].version;
  if (name && !isUnchanged && !(name in drafts)) await open(name);
  draw();
}

export async function showProblems(found) {
  problems = found;
  draw();
  const listed = found.map((each) => h("p", { className: "bad" }, placeLink(each), " ", each.message));
  const isWorthComparing = Object.keys(drafts).length && !found.some((each) => each.severity === "error");
  fill("effects", listed, isWorthComparing ? quiet("Checking the examples and suites…") : "");
  if (!isWorthComparing) return;
  const compared = JSON.stringify(drafts);
  const effects = await askLatest("preview", { drafts }).then(effectsOf, (error) => quiet(error.message));
  if (compared === JSON.stringify(drafts)) fill("effects", listed, effects);
}

function effectsOf({ fixed, broken, example_count: count }) {
  const row = (label, className) => (each) =>
    h("p", {}, h("b", { className }, label), button(each.text, () => announce("sentence", each), "link"));
  return [
    h("p", {}, `Of ${count} examples and cases, this edit fixes ${fixed.length} and breaks ${broken.length}.`),
    broken.map(row("Breaks ", "bad")),
    fixed.map(row("Fixes ", "good")),
  ];
}

async function save() {
  const [name, text] = [current, drafts[current]];
  if (text === undefined) return;
  // The marks in the editor may lag behind the typing, so the text is checked as it will be saved.
  const faults = await ask("outline", { drafts: { [name]: text } }).then(() => [], (error) => error.problems ?? []);
  const fault = faults.find((each) => each.severity === "error");
  const warning = fault && `${fault.file}:${fault.line}: ${fault.message}\n\nThe project will not load until this is mended. Save anyway?`;
  if (fault && !confirm(warning)) return say(`${name} was not saved.`);
  const { version } = await ask("write/save", { name, text, version: opened[name].version });
  opened[name] = { text, version, writable: true };
  if (drafts[name] === text) delete drafts[name];
  say(`Saved ${name}.`);
  draw();
  announce("written");
}

const announceEdit = debounced(() => announce("edited"), 300);

$("source").oninput = () => {
  drafts[current] = $("source").value;
  if (drafts[current] === opened[current].text && !opened[current].isOvertaken) delete drafts[current];
  soughtLine = 0;
  draw();
  announceEdit();
};
$("files").onchange = () => showFile($("files").value);
$("save").onclick = save;
$("revert").onclick = async () => {
  delete drafts[current];
  await open(current);
  announce("edited");
};
$("new-file").onclick = () => {
  const name = prompt("The new file's path in the project", "preferences/mine.rh");
  if (name) return showFile(name);
};
document.addEventListener("keydown", (event) => {
  if (event.key === "s" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    save();
  }
});
addEventListener("beforeunload", (event) => Object.keys(drafts).length && event.preventDefault());
on("grammar", draw);
