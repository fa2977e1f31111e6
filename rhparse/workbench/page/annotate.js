// Correcting heads, relations and tags. After each correction the server parses the rest around it.

import { abandon, announce, ask, askLatest, drafts, grammar, isAnnotating, on, sentence, shown } from "./api.js";
import { $, counted, fill, h, onActivate, say } from "./dom.js";
import { DOUBTFUL, markDoubts, markWords, setPicture } from "./picture.js";

const ROOT = 0;
const ANY_RELATION = "_";
// A step that drops all before it, and the tree that was accepted too.
const AFRESH = "afresh";

// By sentence: the steps that were taken, and those that were undone. A step is a list of corrections.
const histories = new Map();
// The server's last answer, and the sentence that it is about.
let parsed = null;
let parsedName = "";
let selected = [];
let focused = 0;
let foundWords = [];
// Each action starts from the tree that the one before it left, however fast the keys come.
let pending = Promise.resolve();

const nameOf = ({ text, key }) => key || text;
const isCurrent = () => parsed && parsedName === nameOf(shown);
const targets = () => (selected.length ? selected : focused ? [focused] : []);

function history() {
  if (!histories.has(nameOf(shown))) histories.set(nameOf(shown), { done: [], undone: [] });
  return histories.get(nameOf(shown));
}

function request(steps = history().done) {
  const start = steps.lastIndexOf(AFRESH) + 1;
  return { ...shown, corrections: steps.slice(start).flat(), afresh: start > 0 };
}

function inTurn(action) {
  const name = nameOf(shown);
  const turn = pending.then(() => name === nameOf(shown) && action());
  pending = turn.catch(() => {});
  // A promise of its own, so that a failure still reaches the page's handler.
  return turn.then();
}

export async function showAnnotation() {
  abandon("parse");
  if (!sentence()) {
    abandon("annotate");
    parsed = null;
    for (const id of ["picture", "gold", "status", "hint"]) fill(id);
    return;
  }
  const name = nameOf(shown);
  if (name !== parsedName) [selected, focused] = [[], 0];
  $("picture").classList.add("out-of-date");
  parsed = await askLatest("annotate", { ...request(), drafts });
  parsedName = name;
  draw([]);
}

// The steps count only once the server has taken them.
async function goTo(done, undone) {
  const [name, record] = [nameOf(shown), history()];
  const result = await ask("annotate", { ...request(done), drafts });
  Object.assign(record, { done, undone });
  if (name !== nameOf(shown) || !isAnnotating()) return;
  abandon("annotate");
  const before = isCurrent() ? parsed.words : result.words;
  [parsed, parsedName] = [result, name];
  say("");
  draw(result.words.map((word, index) => word.head !== before[index].head || word.relation !== before[index].relation));
}

function correct(make) {
  const words = targets();
  if (!words.length) return say("Select a word first.", true);
  selected = [];
  markSelection();
  return inTurn(() => isCurrent() && goTo([...history().done, words.map((word) => ({ word, ...make(parsed.words[word - 1]) }))], []));
}

// A word keeps the relation that the user gave it, unless it becomes or stops being the root.
function attach(head) {
  selected = targets().filter((word) => word !== head);
  if (!selected.length) return markSelection();
  if (head === ROOT && selected.length > 1) return say("A sentence has one root.", true);
  const chosen = (word) => request().corrections.findLast((each) => each.word === word && each.relation)?.relation;
  const words = selected;
  selected = [];
  markSelection();
  const link = (word) => ({ word, head, relation: head === ROOT || chosen(word) === "root" ? ANY_RELATION : chosen(word) ?? ANY_RELATION });
  return inTurn(() => goTo([...history().done, words.map(link)], []));
}

const undo = () => inTurn(() => history().done.length && goTo(history().done.slice(0, -1), [...history().undone, history().done.at(-1)]));
const redo = () => inTurn(() => history().undone.length && goTo([...history().done, history().undone.at(-1)], history().undone.slice(0, -1)));

// Resolves to whether the sentence was saved.
export function confirmShown(pin) {
  return inTurn(async () => {
    if (!sentence()) return false;
    if (Object.keys(drafts).length) throw new Error("Save or revert your edits first: this records what the saved rules give.");
    const [{ text, key }, asked] = [shown, request()];
    const { files, is_gold: isGold, count } = await ask("write/confirm", { ...asked, pin });
    histories.delete(nameOf({ text, key }));
    say(`${pin ? "Pinned" : "Accepted"}${isGold ? " the gold tree" : ""} in ${files.join(" and ")}.`);
    announce("accepted", { key, pin, count });
    return true;
  });
}

function draw(moved) {
  const { words, status, is_accepted: isAccepted, gold_picture: gold } = parsed;
  const hadFocus = $("picture").contains(document.activeElement);
  const at = (word) => words[word - 1];
  const wrong = words.filter((word) => word.is_wrong).length;
  const imposed = words.filter((word) => word.is_imposed).length;
  setPicture(parsed.picture);
  markDoubts(words.map((word) => word.doubt));
  // An accepted tree is fixed throughout, so only what has changed since is marked.
  const touched = (key) => new Set(request().corrections.filter((each) => key in each).map((each) => each.word));
  const [linked, tagged] = [touched("head"), touched("tag")];
  markWords("picture", "dependent", "corrected", (word) => linked.has(word) && at(word).is_linked);
  markWords("picture", "dependent", "moved", (word) => moved[word - 1]);
  markWords("picture", "dependent", "wrong", (word) => at(word).is_wrong);
  markWords("picture", "tag", "corrected", (word) => tagged.has(word));
  markWords("picture", "word", "found", (word) => foundWords.includes(word));
  $("gold").innerHTML = gold && wrong ? gold : "";
  if (gold) $("gold").prepend(h("h3", {}, wrong ? `The gold tree, which differs at ${counted(wrong, "word")}` : "This is the gold tree."));
  markWords("gold", "dependent", "wrong", (word) => at(word).is_wrong);
  const { done, undone } = history();
  const notes = [isAccepted && !done.length && "accepted", status, imposed && `${imposed} beyond the grammar`];
  fill("status", notes.filter(Boolean).join(" · "));
  fill("confirm", gold && !isAccepted && !request().corrections.length ? "Accept the gold" : "Accept");
  [$("undo").disabled, $("redo").disabled] = [!done.length, !undone.length];
  markSelection();
  if (hadFocus) focus(focused);
}

function markSelection() {
  markWords("picture", "word", "selected", (word) => selected.includes(word));
  const heads = isCurrent() ? selected.map((word) => parsed.words[word - 1].head) : [];
  markWords("picture", "word", "governor", (word) => heads.includes(word));
  const names = isCurrent() ? selected.map((word) => `“${parsed.words[word - 1].text}”`) : [];
  fill("hint", names.length
    ? [h("b", {}, `Click the head of ${names.join(", ")}`), ", or give a relation or a tag above. Shift-click selects more; Esc none."]
    : "Click a word, then its right head. Click a relation or a tag to change it. Shaded words are doubtful.");
}

function focus(word) {
  const visible = [...$("picture").querySelectorAll(`.word[data-word="${word}"]`)].find((each) => each.getClientRects().length);
  visible?.focus();
}

const move = (step) => isCurrent() && focus(Math.max(1, Math.min(focused + step, parsed.words.length)));

function nextDoubtful() {
  const doubtful = isCurrent() ? parsed.words.flatMap((word, index) => (word.doubt >= DOUBTFUL || word.is_wrong ? [index + 1] : [])) : [];
  focus(doubtful.find((word) => word > focused) ?? doubtful[0]);
}

function edit(id, word = 0) {
  if (word && !selected.includes(word)) selected = [word];
  selected = targets();
  if (!selected.length) return say("Select a word first.", true);
  markSelection();
  $(id).focus();
}

onActivate("picture", ".word", ({ dataset }, event) => {
  if (!isAnnotating() || !isCurrent()) return;
  const word = (focused = +dataset.word);
  const isAdding = event.shiftKey || event.ctrlKey || event.metaKey || event.key === " ";
  if (selected.length && !isAdding) return attach(word);
  selected = selected.includes(word) ? selected.filter((each) => each !== word) : [...selected, word];
  markSelection();
});
onActivate("picture", ".arc text", (label) => isAnnotating() && edit("relation", +label.parentNode.dataset.dependent));
onActivate("picture", ".tag", ({ dataset }) => isAnnotating() && edit("tag", +dataset.tag));
$("picture").addEventListener("focusin", ({ target }) => (focused = +target.dataset.word || focused));

const FIELDS = { relation: (value) => ({ head }) => ({ head, relation: value }), tag: (value) => () => ({ tag: value }) };
for (const [id, correction] of Object.entries(FIELDS)) {
  const leave = () => {
    $(id).value = "";
    focus(targets()[0]);
  };
  const commit = () => {
    const typed = $(id).value.trim();
    const known = grammar[`${id}s`].find((each) => each.toLowerCase() === typed.toLowerCase());
    leave();
    if (typed) return correct(correction(known ?? typed));
  };
  $(id).onkeydown = (event) => (event.key === "Enter" ? void commit() : event.key === "Escape" ? leave() : undefined);
  // Picking from the list is the only input that replaces the whole text.
  $(id).oninput = (event) => (event.inputType ?? "insertReplacementText") === "insertReplacementText" && commit();
}

$("root").onclick = () => attach(ROOT);
$("undo").onclick = undo;
$("redo").onclick = redo;
$("afresh").onclick = () => inTurn(() => sentence() && goTo([...history().done, AFRESH], []));

export const CORRECTING_KEYS = {
  ArrowLeft: () => move(-1),
  ArrowRight: () => move(1),
  Escape: () => {
    selected = [];
    markSelection();
  },
  d: nextDoubtful,
  l: () => edit("relation"),
  t: () => edit("tag"),
  r: () => attach(ROOT),
  u: undo,
  y: redo,
};

export const markFound = (words) => (foundWords = words);

on("grammar", () => {
  for (const id of ["relations", "tags"]) fill(id, grammar[id].map((value) => h("option", { value })));
});
addEventListener("beforeunload", (event) => [...histories.values()].some(({ done }) => done.length) && event.preventDefault());
