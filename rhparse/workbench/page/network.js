// A network's diagram, with the current parse's path marked.

import { askLatest, drafts, grammar, shown } from "./api.js";
import { $, fill, h, onActivate } from "./dom.js";
import { showFile } from "./editor.js";

export async function showNetwork() {
  if (!$("show-network").checked) return;
  const name = grammar.networks.includes($("networks").value) ? $("networks").value : grammar.root;
  const { picture, used } = await askLatest("network", { name, ...shown, drafts });
  const group = (label, names) => h("optgroup", { label }, names.map((each) => h("option", {}, each)));
  fill("networks", group("In this parse", used), group("Others", grammar.networks.filter((each) => !used.includes(each))));
  $("networks").value = name;
  $("diagram").innerHTML = picture;
}

$("show-network").onchange = $("networks").onchange = showNetwork;
onActivate("diagram", ".row", ({ dataset }) => showFile(dataset.file, +dataset.line));
