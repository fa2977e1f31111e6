// The picture of the sentence: which view it opens on, and the marks on its words and arcs.

import { isAnnotating } from "./api.js";
import { $ } from "./dom.js";

// The least doubt at which a word is marked.
export const DOUBTFUL = 0.3;
// Whether the user has picked a view, in the Review pane and outside it.
const pickedViews = new Map();

for (const view of [$("show-tree"), $("show-arcs")]) view.onchange = () => pickedViews.set(isAnnotating(), view);

// Pictures are the only markup that the page takes in. The server escapes all text in them.
export function setPicture(markup) {
  $("picture").innerHTML = markup;
  $("picture").classList.remove("out-of-date");
  const suited = isAnnotating() || $("picture").querySelector(".long") ? $("show-arcs") : $("show-tree");
  if (!$("show-network").checked) (pickedViews.get(isAnnotating()) ?? suited).checked = true;
}

// Gives a class to the parts of a picture whose `data-` attribute is the number of a word that `holds`.
export function markWords(id, attribute, className, holds) {
  for (const part of $(id).querySelectorAll(`[data-${attribute}]`)) part.classList.toggle(className, Boolean(holds(+part.dataset[attribute])));
}

export function markDoubts(doubts) {
  for (const attribute of ["word", "behind"]) markWords("picture", attribute, "doubtful", (word) => doubts[word - 1] >= DOUBTFUL);
  for (const word of $("picture").querySelectorAll(".word")) {
    word.dataset.about = `doubt ${Math.round(100 * doubts[word.dataset.word - 1])}% · ${word.dataset.about}`;
  }
}
