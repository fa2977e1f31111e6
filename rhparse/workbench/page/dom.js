// Builds elements. Strings become text nodes, so no sentence or rule is ever read as markup.

export const $ = (id) => document.getElementById(id);

export function h(name, properties = {}, ...children) {
  const node = Object.assign(document.createElement(name), properties);
  node.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return node;
}

export function fill(id, ...children) {
  $(id).replaceChildren(...h("div", {}, children).childNodes);
}

export const button = (label, onclick, className = "") => h("button", { onclick, className }, label);
export const quiet = (...children) => h("p", { className: "quiet" }, children);
export const signed = (score) => (score > 0 ? `+${score}` : `${score}`);
export const tone = (score) => (score > 0 ? "good" : score < 0 ? "bad" : "");

export function say(text, isError = false) {
  $("message").textContent = text;
  $("message").className = isError ? "bad" : "";
}

// Runs an action on a click, and on Enter or Space, for the things inside a picture.
export function onActivate(id, selector, action) {
  for (const type of ["click", "keydown"]) {
    $(id).addEventListener(type, (event) => {
      const target = event.target.closest(selector);
      if (!target || (type === "keydown" && !["Enter", " "].includes(event.key))) return;
      event.preventDefault();
      action(target, event);
    });
  }
}

export const counted = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

export function debounced(action, milliseconds) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, milliseconds);
  };
}
