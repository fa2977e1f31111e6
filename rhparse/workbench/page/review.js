// The sentences of a document as a queue: its progress, filter and search, and the keys that work through it.

import { CORRECTING_KEYS, confirmShown, markFound, showAnnotation } from "./annotate.js";
import { announce, ask, isAnnotating, on, shown } from "./api.js";
import { $, counted, debounced, fill, h, say } from "./dom.js";
import { DOUBTFUL } from "./picture.js";

// So few that a correction never waits long behind them.
const BATCH = 20;
const PROBLEMS = { many_ties: "many ties", no_parse: "no full parse" };
const FILTERS = {
  all: () => true,
  to_do: (entry) => !entry.is_accepted,
  accepted: (entry) => entry.is_accepted,
  doubtful: (entry) => !entry.is_accepted && entry.doubt >= DOUBTFUL,
  no_parse: (entry) => entry.problems?.includes("no_parse"),
  wrong: (entry) => entry.wrong > 0,
};

let entries = [];
let listed = [];
let current = null;
// The route and the parameters that opened the document, to open it again after the server has restarted.
let source = null;
let isSearching = false;
// By route: the sweep over the document that is under way, and how far it has got.
const sweeps = {};

export const otherKeys = () => entries.filter((entry) => !entry.is_accepted).map((entry) => entry.key);

function notesOn(entry) {
  const doubt = !entry.is_accepted && entry.doubt >= DOUBTFUL && `“${entry.word}” ${Math.round(100 * entry.doubt)}% doubt`;
  const problems = (entry.problems ?? []).map((each) => PROBLEMS[each]);
  const wrong = entry.wrong > 0 && `parser: ${entry.wrong} wrong`;
  const notes = [[entry.is_accepted && (entry.is_pinned ? "pinned" : "accepted"), "good"], [wrong, "bad"], [problems.join(", "), "bad"], [doubt, ""]];
  return h("small", {}, notes.filter(([text]) => text).map(([text, className], index) => [index ? " · " : "", h("span", { className }, text)]));
}

function drawRow(entry) {
  entry.row ??= h("li", { value: entries.indexOf(entry) + 1, title: entry.id, onclick: () => goTo(entry) });
  entry.row.replaceChildren(entry.text, notesOn(entry));
}

function drawQueue() {
  listed = entries.filter((entry) => FILTERS[$("filter").value](entry) && (!isSearching || entry.found?.length));
  if ($("order").value === "doubt") listed.sort((one, other) => (other.doubt ?? -1) - (one.doubt ?? -1));
  const isAsDrawn = listed.length === $("queue").children.length && listed.every(({ row }, index) => row === $("queue").children[index]);
  if (!isAsDrawn) {
    $("queue").replaceChildren();
    for (const { row } of listed) $("queue").append(row);
  }
  const accepted = entries.filter((entry) => entry.is_accepted).length;
  Object.assign($("progress"), { max: entries.length || 1, value: accepted });
  const doing = Object.values(sweeps).filter(({ done }) => done < entries.length).map(({ title, done }) => `${title} ${done} of ${entries.length}…`);
  const narrowed = listed.length < entries.length ? [`${listed.length} listed`] : [];
  const tally = [`${accepted} of ${entries.length} accepted`, ...narrowed, ...doing].join(" · ");
  fill("tally", entries.length ? tally : "Open a document, or correct the sentence in the box above.");
}

function goTo(entry) {
  if (!entry) return;
  current?.row.classList.remove("current");
  current = entry;
  entry.row.classList.add("current");
  entry.row.scrollIntoView({ block: "nearest" });
  markFound(isSearching ? entry.found ?? [] : []);
  announce("sentence", entry);
}

// Asks about every sentence, a batch at a time. A later sweep on the same route ends this one.
async function sweep(route, title, parameters, take) {
  const [own, swept] = [(sweeps[route] = { title, done: 0 }), entries];
  try {
    while (own.done < swept.length) {
      const batch = swept.slice(own.done, own.done + BATCH);
      const { sentences } = await ask(route, { ...parameters, keys: batch.map((entry) => entry.key) });
      if (sweeps[route] !== own) return;
      batch.forEach((entry, index) => take(entry, sentences[index]));
      own.done += batch.length;
      drawQueue();
    }
  } finally {
    if (sweeps[route] === own) delete sweeps[route];
    drawQueue();
  }
}

const assess = () => sweep("assess", "parsed", {}, (entry, result) => drawRow(Object.assign(entry, result)));

async function search() {
  const pattern = $("pattern").value.trim();
  say("");
  isSearching = Boolean(pattern);
  delete sweeps.search;
  for (const entry of entries) entry.found = null;
  drawQueue();
  if (!pattern) return;
  await sweep("search", "searched", { pattern, in_gold: $("in-gold").checked }, (entry, found) => (entry.found = found));
  if (!sweeps.search) goTo(listed.includes(current) ? current : listed[0]);
}

async function open(route, parameters) {
  const { queue, count, errors } = await ask(route, parameters);
  [entries, current, source] = [queue, null, [route, parameters]];
  entries.forEach(drawRow);
  say(errors.join(" "), true);
  announce("count", count);
  [$("pattern").value, isSearching] = ["", false];
  delete sweeps.search;
  drawQueue();
}

async function openAndShow(route, parameters = {}) {
  await open(route, parameters);
  goTo(listed.find((entry) => !entry.is_accepted) ?? listed[0]);
  $("queue").focus();
  await assess();
}

async function settle(pin) {
  const [settled, next] = [current?.key === shown.key && current, listed[listed.indexOf(current) + 1]];
  if (!(await confirmShown(pin))) return;
  if (settled && current !== settled) return;
  return settled && next ? goTo(next) : showAnnotation();
}

const inBase64 = (file) =>
  new Promise((resolve, reject) => {
    const onload = ({ target }) => resolve(target.result.split(",")[1] ?? "");
    Object.assign(new FileReader(), { onload, onerror: ({ target }) => reject(target.error) }).readAsDataURL(file);
  });

$("corpus").onchange = async ({ target: { files: [file] } }) => file && openAndShow("open", { name: file.name, content: await inBase64(file) });
$("open-accepted").onclick = async () => {
  $("corpus").value = "";
  await openAndShow("open_accepted");
  if (!entries.length) say("No sentence has been accepted yet.");
};
$("export").onclick = async () => {
  const { text } = await ask("export");
  const href = URL.createObjectURL(new Blob([text], { type: "text/plain" }));
  h("a", { href, download: "accepted.conllu" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
};
$("filter").onchange = $("order").onchange = () => {
  drawQueue();
  goTo(listed[0]);
  $("queue").focus();
};
$("pattern").onchange = $("in-gold").onchange = search;
$("pattern").oninput = () => $("pattern").value || search();
$("confirm").onclick = () => settle(false);
$("confirm-pin").onclick = () => settle(true);

on("accepted", async ({ key, pin, count }) => {
  announce("count", count);
  const entry = entries.find((each) => each.key === key);
  if (!entry) return;
  drawRow(Object.assign(entry, { is_accepted: true, is_pinned: pin }));
  drawQueue();
  drawRow(Object.assign(entry, (await ask("assess", { keys: [key] })).sentences[0]));
});
on("rules", assess);
on("gone", debounced(async () => {
  const position = entries.indexOf(current);
  if (!source) return;
  await open(...source);
  goTo(entries[position] ?? entries[0]);
  say(`The server has restarted, so the document's ${counted(entries.length, "sentence")} were opened again.`);
  await assess();
}, 100));

const step = (by) => goTo(listed[Math.max(0, listed.indexOf(current) + by)]);
const KEYS = { ...CORRECTING_KEYS, j: () => step(1), k: () => step(-1), a: () => settle(false), p: () => settle(true) };
document.addEventListener("keydown", (event) => {
  let key = event.target === $("queue") ? { ArrowDown: "j", ArrowUp: "k" }[event.key] ?? event.key : event.key;
  if (event.ctrlKey || event.metaKey) key = { z: event.shiftKey ? "y" : "u", y: "y" }[key.toLowerCase()];
  const isTyping = event.target.matches("textarea, select, input:not([type=file], [type=checkbox], [type=radio])") || event.altKey;
  if (isTyping || !isAnnotating() || !Object.hasOwn(KEYS, key ?? "")) return;
  event.preventDefault();
  KEYS[key]();
});

// What was accepted before a restart is there at once.
$("show-review").addEventListener("change", () => source || open("open_accepted", {}).then(assess));
drawQueue();
