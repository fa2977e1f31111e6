// The sentence's tree, chunks and rivals, and choosing a head by clicking.

import { abandon, askLatest, drafts, isAnnotating, on, sentence, shown } from "./api.js";
import { $, button, fill, h, onActivate, quiet, signed, tone } from "./dom.js";
import { placeLink } from "./editor.js";
import { markDoubts, setPicture } from "./picture.js";
import { showRevision, showScore, showWanted } from "./why.js";

let parsed = null;
let dependent = 0;

export async function showParse() {
  abandon("annotate");
  if (!sentence()) {
    abandon("parse");
    parsed = null;
    for (const id of ["picture", "details", "status", "hint"]) fill(id);
    return;
  }
  $("picture").classList.add("out-of-date");
  parsed = await askLatest("parse", { ...shown, drafts });
  const { status, strategy, score, ties, pins } = parsed;
  const rest = status === "full" ? `${ties} at the top score` : `by ${strategy || "a pin"}`;
  fill("status", `${status} · score ${signed(score)} · ${rest}${pins.length ? " · pinned" : ""}`);
  showBest();
  fill("details", failure(), decisions(), revisions(), rivals(), chunks());
}

function draw(picture, ...hint) {
  setPicture(picture);
  dependent = 0;
  fill("hint", hint);
}

function showBest() {
  draw(parsed.parses[0].picture, "Click a word, then its right head. Click a score for its tests. Shaded words are doubtful.");
  markDoubts(parsed.doubts);
  for (const label of $("picture").querySelectorAll(".label")) {
    const arc = arcOf(label);
    if (!arc && !label.matches(":is(.boxes, .boxes > .spine) > :first-child > .chain > :first-child")) continue;
    label.role = "button";
    if (arc?.tests.length || label.querySelector(".score")) label.tabIndex = 0;
    if (arc?.crs) label.append(h("span", { className: `badge ${tone(arc.crs)}` }, signed(arc.crs)));
  }
}

function showOther({ picture }, title) {
  draw(picture, h("b", {}, title), " ", button("Back to the best parse", showBest, "link"));
  $("left").scrollTo(0, 0);
}

const arcOf = (label) =>
  parsed.arcs.find((arc) => `${arc.start} ${arc.end} ${arc.category} ${arc.function}` === label.dataset.arc);

function failure() {
  if (!parsed.failure) return "";
  const { reached, found, expected } = parsed.failure;
  const title = `No full parse: after ${reached} words the parser met ${found.join(" or ") || "the end"}`;
  const states = Object.entries(expected).map(([state, labels]) => quiet(h("b", {}, state), " expected ", labels.join(", ")));
  return h("details", {}, h("summary", {}, title), states);
}

function decisions() {
  const rows = parsed.decisions.map(({ word, choices }) =>
    h("div", { className: "choices" }, choices.map(({ want, head, relation }, index) =>
      button(want, () => showWanted({ dependent: word, head, relation }), index ? "" : "current"))));
  return rows.length ? [h("h3", {}, "Decisions that separate the rivals"), rows] : "";
}

function revisions() {
  const rows = parsed.revised.map((each) => h("p", {}, each.dependency, " by ", button(each.name, () => showRevision(each), "link")));
  return rows.length ? [h("h3", {}, "Set by revisions"), rows] : "";
}

function rivals() {
  const rows = parsed.parses.slice(1).map((parse) =>
    h("p", {}, button(`Score ${signed(parse.score)}`, () => showOther(parse, `A rival with score ${signed(parse.score)}.`), "link"),
      " ", h("span", { className: "quiet" }, parse.differences.join(", "))));
  return rows.length ? h("details", { open: true }, h("summary", {}, "Rival parses"), rows) : "";
}

function chunks() {
  const row = (isBest) => h("div", { className: "choices" }, isBest ? "" : "Off-best:",
    parsed.chunks.filter((each) => each.best === isBest).map(({ chunk, rule }) =>
      h("code", {}, rule ? placeLink(rule, chunk) : chunk)));
  return h("details", { open: true }, h("summary", {}, "Chunks"), row(true), parsed.chunks.some((each) => !each.best) ? row(false) : "");
}

function mark(number, className) {
  for (const word of $("picture").querySelectorAll(".word")) word.classList.toggle(className, +word.dataset.word === number);
}

function choose(head) {
  const wanted = { dependent, head, relation: "_" };
  showBest();
  if (head !== wanted.dependent) return showWanted(wanted);
}

onActivate("picture", ".word", (word) => {
  if (isAnnotating() || !parsed) return;
  if (dependent) return choose(+word.dataset.word);
  dependent = +word.dataset.word;
  mark(dependent, "selected");
  mark(parsed.tokens[dependent - 1].head, "governor");
  fill("hint", h("b", {}, `Click the word that “${word.textContent}” should depend on`), ", or ",
    button("make it the root", () => choose(0), "link"), `. Now: ${parsed.dependencies[dependent - 1]}. Esc cancels.`);
});

onActivate("picture", ".label[role]", (label) => {
  const own = arcOf(label);
  if (!own) return showScore("The whole sentence", null, parsed.arcs);
  // Arcs come parents first, so those in its running total lie between its parent and the end of its own.
  const index = parsed.arcs.indexOf(own);
  const first = parsed.arcs.findLastIndex((arc, number) => number < index && arc.depth < own.depth) + 1;
  const others = parsed.arcs.slice(first).filter((arc) => arc !== own && arc.end <= own.end);
  return showScore(`${own.category} as ${own.function}: “${own.text}”`, own, others);
});

document.addEventListener("keydown", ({ key }) => key === "Escape" && dependent && !isAnnotating() && showBest());
on("picture", (result) => showOther(result, `The best parse with ${result.want}.`));
