// Learns rules from the accepted sentences, shows what each does, and keeps those that are ticked.

import { announce, ask, askLatest, on } from "./api.js";
import { $, button, counted, fill, h, quiet, say } from "./dom.js";
import { placeLink } from "./editor.js";
import { listing } from "./highlight.js";
import { otherKeys } from "./review.js";

// Each rule is tried on this many of the open document's other sentences.
const MAX_TRIED = 300;
const KINDS = { fixes: ["Fixes", "accepted sentence", "good"], breaks: ["Breaks", "accepted sentence", "bad"], changes: ["Changes", "other sentence", ""] };

function effectsOf(effects) {
  return Object.entries(KINDS).map(([kind, [verb, noun, className]]) => {
    const rows = effects[kind].map(({ text, dependencies }) => [
      h("p", {}, button(text, () => announce("sentence", { text }), "link")),
      quiet(dependencies.map(([old, wanted]) => `${old} → ${wanted}`).join("; ")),
    ]);
    const title = h("summary", { className }, `${verb} ${counted(rows.length, noun)}`);
    return rows.length ? h("details", { open: rows.length <= 3 }, title, rows) : "";
  });
}

async function learn() {
  fill("learned", quiet("Trying rules on the accepted sentences…"));
  const { rules, count } = await ask("learn").catch((error) => {
    fill("learned");
    throw error;
  });
  if (!rules.length) {
    return fill("learned", quiet(`No rule was found in ${counted(count, "sentence")}. One needs a few sentences with the same kind of correction.`));
  }
  const cards = rules.map(({ name, folder, text, builds_on: buildsOn }) => ({
    rule: { folder, text },
    name: buildsOn.length ? `${name} (builds on ${buildsOn.join(", ")})` : name,
    tick: h("input", { type: "checkbox", checked: true, onchange: tryTicked }),
    effects: h("div"),
  }));
  const ticked = () => cards.filter(({ tick }) => tick.checked);
  const keep = button("Keep the ticked rules", keepTicked, "primary writes");

  // A rule can build on one before it, so all are tried again whenever one is ticked or unticked.
  async function tryTicked() {
    const tried = ticked();
    keep.disabled = !tried.length;
    for (const { tick, effects } of cards) effects.replaceChildren(quiet(tick.checked ? "Parsing with it…" : "Left out."));
    const result = await askLatest("effects", { rules: tried.map(({ rule }) => rule), keys: otherKeys().slice(0, MAX_TRIED) });
    tried.forEach(({ effects }, index) => {
      const shown = effectsOf(result.rules[index]).filter(Boolean);
      effects.replaceChildren(...(shown.length ? shown : [quiet("It changes none of these sentences.")]));
    });
  }

  async function keepTicked() {
    keep.disabled = true;
    const { files } = await ask("write/keep_rules", { rules: ticked().map(({ rule }) => rule) }).finally(() => (keep.disabled = false));
    fill("learned", files.map((file) => h("p", {}, "Written to ", placeLink({ file, line: 1 }, file))));
    say(`Kept ${counted(ticked().length, "rule")}.`);
    announce("written");
    announce("rules");
  }

  fill("learned", cards.map(({ rule, name, tick, effects }) =>
    h("div", { className: "card" }, h("label", {}, tick, " ", name), listing(rule.text), effects)), keep);
  await tryTicked();
}

$("learn-rules").onclick = () => {
  $("learn-rules").disabled = true;
  say("");
  return learn().finally(() => ($("learn-rules").disabled = false));
};
on("count", (count) => fill("accepted-count", `from ${counted(count, "accepted sentence")}`));
