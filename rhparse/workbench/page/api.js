// Talks to the server, and holds the little that the parts of the page share.

import { $, say } from "./dom.js";

const GONE = 410;
const given = new URLSearchParams(location.search).get("token");
if (given) {
  sessionStorage.setItem("token", given);
  history.replaceState(null, "", "/");
}

// Unsaved text, by file name.
export const drafts = {};
export const grammar = { networks: [], relations: [], tags: [], keywords: [] };
// The sentence on show. It has a key if it is one of an open document.
export const shown = { text: "", key: "" };
export const sentence = () => shown.text;
export const isAnnotating = () => $("show-review").checked || $("show-learn").checked;

const events = new EventTarget();
export const on = (name, action) => events.addEventListener(name, ({ detail }) => action(detail));
export const announce = (name, detail) => events.dispatchEvent(new CustomEvent(name, { detail }));

export async function ask(route, parameters = {}) {
  const response = await fetch(`/api/${route}`, {
    method: "POST",
    headers: { "content-type": "application/json", "x-rhparse-token": sessionStorage.getItem("token") ?? "" },
    body: JSON.stringify(parameters),
  }).catch(() => {
    throw Object.assign(new Error("The server does not answer. Is `rhparse serve` still running?"), { isOffline: true });
  });
  const result = await response.json().catch(() => ({ error: `the server failed with status ${response.status}` }));
  if (response.ok) return result;
  if (response.status === GONE) announce("gone");
  const message = result.error.replace(/^the /, "The ");
  throw Object.assign(new Error(message), { status: response.status, problems: result.problems });
}

// Forgets the questions on a route that have not been answered yet.
export const abandon = (route) => delete latest[route];

// Like `ask`, but an answer that a later question has overtaken never arrives.
const latest = {};
export function askLatest(route, parameters) {
  const turn = (latest[route] = Symbol());
  return new Promise((resolve, reject) => {
    const ifLatest = (settle) => (value) => latest[route] === turn && settle(value);
    ask(route, parameters).then(ifLatest(resolve), ifLatest(reject));
  });
}

export async function record(pin, wants = []) {
  if (Object.keys(drafts).length) throw new Error("Save or revert your edits first: this records what the saved rules give.");
  const result = await ask("write/accept", { ...shown, wants, pin });
  say(`${pin ? "Pinned" : result.known_failure ? "Recorded as a known failure" : "Accepted"} in ${result.file}.`);
  announce("written");
}
