// Small helpers for building the page. Text always goes in as text.

const FOCUSABLE = "a, button, input, select, textarea";

export const $ = (id) => document.getElementById(id);

/** An element. Properties such as `onclick` are set, and names with a hyphen are attributes. */
export function make(tag, properties = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name.includes("-")) node.setAttribute(name, value);
    else node[name] = value;
  }
  node.append(...children.flat().filter(Boolean));
  return node;
}

export const button = (label, onclick, more = {}) => make("button", { onclick, ...more }, label);

/** The nodes of markup that the server has made safe. */
export function markup(html) {
  return [...new DOMParser().parseFromString(`<body>${html}`, "text/html").body.childNodes];
}

/** Replace an element's children, unless they are the same: that would lose the focus. */
export function fill(node, key, children) {
  const text = JSON.stringify(key);
  if (node.shown === text) return;
  const place = [...node.querySelectorAll(FOCUSABLE)].indexOf(document.activeElement);
  node.shown = text;
  node.replaceChildren(...children().flat().filter(Boolean));
  node.querySelectorAll(FOCUSABLE)[place]?.focus({ preventScroll: true });
}

export const figure = (number) => (number === null ? "–" : String(Math.round(number * 1e6) / 1e6));

export const plural = (number, noun) => `${figure(number)} ${noun}${number === 1 ? "" : "s"}`;

export const when = (seconds) =>
  new Date(1000 * seconds).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });

/** A typed number, with a point or a comma: null if there is none, and NaN if it is no number. */
export function typed(text) {
  const plain = text.trim().replace(",", ".").replace("−", "-");
  if (!plain) return null;
  return /^[+-]?(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(plain) : NaN;
}

export function say(message) {
  const dismiss = button("Dismiss", () => say(""));
  fill($("alert"), message, () => (message ? [make("span", {}, message), dismiss] : []));
}
