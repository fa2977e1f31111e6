// The tests behind a score, and why a wanted reading lost.

import { announce, ask, askLatest, drafts, grammar, record, sentence, shown } from "./api.js";
import { $, button, counted, fill, h, quiet, say, signed, tone } from "./dom.js";
import { placeLink } from "./editor.js";
import { listing } from "./highlight.js";

function show(...children) {
  $("show-why").checked = true;
  fill("why", children);
}

export function resetWhy() {
  fill("why", quiet("Click a score or a category to see the tests behind it."),
    quiet("To correct the parse, click a word and then the word that it should depend on."));
}

async function sourceOf({ file, line, end_line: last = line }) {
  const lines = (drafts[file] ?? (await ask("read", { name: file })).text).split("\n").slice(line - 1, last);
  const indent = lines[0].search(/\S|$/);
  return listing(lines.map((each) => each.replace(new RegExp(`^ {0,${indent}}`), "")).join("\n"));
}

async function ruleCard(rule, context = "") {
  const score = "score" in rule ? h("b", { className: tone(rule.score) }, signed(rule.score), " ") : "";
  const sources = await Promise.all([...(rule.extended ?? []), rule].map(sourceOf));
  return h("div", { className: "card" }, score, h("b", {}, rule.name), context, " ", placeLink(rule), sources);
}

// `arcs` are the clicked arc, if it is not the root, and then all the others that add to its score.
export async function showScore(title, own, others) {
  const cards = (arcs) => Promise.all(arcs.flatMap((arc) => arc.tests.map((test) => ruleCard(test, ` on “${arc.text}”`))));
  const offBest = [own, ...others].filter((arc) => arc?.off_best);
  const rest = await cards(others);
  show(
    h("h3", {}, title),
    own && h("p", {}, `Running total ${signed(own.tps)}; its own score ${signed(own.ps)}; its score here ${signed(own.crs)}.`),
    own && (own.tests.length ? await cards([own]) : quiet("No test fired on this arc.")),
    own?.file && h("p", {}, "The arc is at ", placeLink(own), "."),
    offBest.map((arc) => h("p", {}, h("b", { className: "bad" }, "-1 "), `“${arc.text}” is an off-best chunk.`)),
    rest.length ? [h("h3", {}, own ? "Also in the running total" : "Every test that fired"), rest] : "",
  );
}

export async function showRevision(revision) {
  show(h("h3", {}, revision.dependency), h("p", {}, "A revision set this dependency after the parse."), await ruleCard(revision));
}

export async function showWanted(wanted) {
  const text = sentence();
  show(quiet("Looking for that reading…"));
  const result = await askLatest("why", { ...shown, ...wanted, drafts });
  if (text !== sentence()) return;
  const relations = h("select", { ariaLabel: "Relation", onchange: () => showWanted({ ...wanted, relation: relations.value }) },
    h("option", { value: "_" }, "any relation"), grammar.relations.map((name) => h("option", {}, name)));
  relations.value = wanted.relation;
  const isLost = result.stage !== "met";
  show(
    h("h3", {}, result.want),
    h("p", {}, h("b", { id: "verdict", className: isLost ? "bad" : "good" }, result.description[0].toUpperCase(), result.description.slice(1), ". "), result.reason),
    h("div", { className: "choices" }, relations,
      result.picture && isLost ? button("Show it", () => announce("picture", result)) : "",
      button("Pin", () => record(true, [result.want]), "writes"),
      button("Add to the suite", () => record(false, [result.want]), "writes")),
    h("div", { id: "suggestions" }),
    result.rules.length ? [h("h3", {}, "Rules to look at"), await Promise.all(result.rules.map((rule) => ruleCard(rule)))] : "",
  );
  if (isLost) await suggest($("suggestions"), result.want);
}

async function suggest(place, want) {
  const title = h("h3", {}, "Suggested rules");
  place.replaceChildren(title, quiet("Trying rules against the examples and suites…"));
  const { offers = [], note } = await askLatest("suggest", { ...shown, wants: [want] }).catch((error) => ({ note: error.message }));
  const [recommended, others] = [true, false].map((wanted) => offers.filter((offer) => offer.recommended === wanted).map(offerCard));
  const rest = others.length ? h("details", { open: !recommended.length }, h("summary", {}, "Narrower and broader rules"), others) : "";
  place.replaceChildren(title, note ? quiet(note) : "", ...recommended, rest);
}

function offerCard({ folder, text, recommended, changed, changed_is_complete: isComplete, side_effects: sideEffects }) {
  const accept = async () => {
    const { file } = await ask("write/add_rules", { folder, text: `${text}\n` });
    card.replaceChildren(listing(text), "Written to ", placeLink({ file, line: 1 }, file));
    say(`The rule is in ${file}.`);
    announce("written");
  };
  const rows = changed.map(({ text, verdict, was, now }) => [
    h("p", {}, h("b", { className: verdict === "broken" ? "bad" : "" }, verdict, " "), text),
    quiet(`${was.join(", ")} → ${now.join(", ")}`),
  ]);
  const reach = `It changes ${isComplete ? "" : "at least "}${counted(changed.length, "other sentence")}`;
  const card = h("div", { className: "card" }, listing(text),
    sideEffects.length ? quiet(`It also gives ${sideEffects.join(", ")}.`) : "",
    rows.length ? h("details", {}, h("summary", {}, reach), rows) : quiet("It changes no other sentence that was tried."),
    button("Accept this rule", accept, recommended ? "primary writes" : "writes"));
  return card;
}
