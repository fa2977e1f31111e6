// Colours the rule language, a line at a time.

import { grammar } from "./api.js";
import { h } from "./dom.js";

const PIECE = /#.*|"(?:[^"\\]|\\.)*"?|\/(?:[^\/\\]|\\.)+\/|[+-]?\d+|[\p{L}_][\p{L}\d_]*|\s+|./gu;

function kindOf(piece) {
  if (piece[0] === "#") return "comment";
  if (piece[0] === '"' || (piece[0] === "/" && piece.length > 1)) return "string";
  if (/^[+-]?\d/.test(piece)) return "number";
  return grammar.keywords.includes(piece) ? "keyword" : "";
}

// The pieces at `columns`, which count from 1, are marked as faults.
export function highlight(line, columns = []) {
  return [...line.matchAll(PIECE)].map(({ 0: piece, index }) => {
    const isCulprit = columns.some((column) => index < column && column <= index + piece.length);
    const className = `${line[index - 1] === "." ? "" : kindOf(piece)} ${isCulprit ? "culprit" : ""}`.trim();
    return className ? h("span", { className }, piece) : piece;
  });
}

export const listing = (text) => h("pre", {}, text.split("\n").map((line) => [highlight(line), "\n"]));
