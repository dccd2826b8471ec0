// Talks to the server. Changes go one at a time and in order, and each waits in the browser's
// storage until the server has it, so that a reload or a stopped server loses none.

import { $, say } from "./dom.js";

const STORES = `predprey-unsaved-${document.body.dataset.key}-`;
const STORE = STORES + crypto.randomUUID(); // each window has its own
const GONE = "Not saved yet: the server does not answer. Run predprey mark again, and open its new address. Your changes wait in this browser.";

export const address = (path) => new URL(path, import.meta.url).href;
export const newStep = () => crypto.randomUUID();
export const events = new EventTarget(); // "settled": all is saved. "conflict": a mark was not.

const queue = [];
let done = []; // this page's steps, for Undo and Redo, each with where it was made
let undone = [];
let sending = null;
export let changes = 0;

export const unsaved = () => queue.length > 0;

export async function get(name, query = {}) {
  const reply = await fetch(address(`api/${name}?${new URLSearchParams(query)}`));
  if (reply.status === 403) throw new TypeError("another server has the port");
  const body = await reply.json();
  if (!reply.ok) throw new Error(body.error);
  return body;
}

/** Save a change. `target` is the mark or the item on the page, whose `base` follows each save. */
export function save(action, body, { step = newStep(), target = null } = {}) {
  const last = queue.at(-1);
  if (last && last !== sending && last.step === step && last.target === target) queue.pop();
  if (/^(Un|Re)done/.test($("alert").textContent)) say("");
  queue.push({ action, body, step, target, by: $("marker").value, where: location.hash });
  if (action !== "undo" && done.at(-1)?.step !== step) {
    done.push({ step, where: location.hash });
    undone = [];
  }
  changes += 1;
  keep();
  if (!sending) send();
}

async function send() {
  while (queue.length) {
    sending = queue[0];
    const { action, body, step, target, by } = sending;
    let reply, answer;
    try {
      const sent = JSON.stringify({ ...body, base: target?.base, step, by });
      reply = await fetch(address(`api/${action}`), { method: "POST", body: sent });
      answer = await reply.json();
    } catch {
      if (!localStorage.getItem(STORE)) return handedOver();
      say(GONE);
      $("saved").textContent = "Not saved";
      await new Promise((resolve) => setTimeout(resolve, 1000));
      continue;
    }
    if ($("alert").textContent.startsWith(GONE)) say("");
    const change = queue.shift();
    if (answer.said) say(answer.said);
    if (!reply.ok) refused(change, answer);
    else if (change.target) change.target.base = answer.base;
    keep();
  }
  sending = null;
  events.dispatchEvent(new Event("settled"));
}

function handedOver() {
  queue.length = 0;
  say("A newer window has taken over the changes that waited here. Close this one.");
  $("saved").textContent = "";
  document.querySelector("main").inert = true;
}

/** Later changes to the same mark build on this one, so the last of them stands for all. */
function refused(change, { error, theirs }) {
  const later = queue.filter((one) => one.target && one.target === change.target);
  for (const one of later) queue.splice(queue.indexOf(one), 1);
  const mine = later.at(-1) ?? change;
  done = done.filter(({ step }) => ![change, ...later].some((one) => one.step === step));
  if (theirs) events.dispatchEvent(new CustomEvent("conflict", { detail: { mine, theirs, error } }));
  else if (mine.action === "rubric") {
    document.activeElement.blur(); // so that the item is shown as it now is
    say(`${error} Your text was: ${mine.body.text}`);
  } else say(mine.body.comment ? `${error} Your comment was: ${mine.body.comment}` : error);
}

function keep() {
  const mine = queue.map((one) => ({ ...one, target: one.target && { base: one.target.base } }));
  if (mine.length) localStorage.setItem(STORE, JSON.stringify(mine));
  else localStorage.removeItem(STORE);
  $("saved").textContent = queue.length ? "Saving…" : "All saved";
  $("undo").disabled = !done.length;
  $("redo").disabled = !undone.length;
}

/** Send what earlier windows could not. One window's changes to a mark share one target again. */
export function resume() {
  const stores = Object.keys(localStorage).filter((key) => key.startsWith(STORES));
  for (const store of stores) {
    const targets = new Map();
    for (const change of JSON.parse(localStorage.getItem(store) ?? "[]")) {
      const key = JSON.stringify([change.body.part, change.body.students, change.body.item]);
      if (!targets.has(key)) targets.set(key, change.target);
      queue.push({ ...change, target: change.target && targets.get(key) });
    }
  }
  keep();
  for (const store of stores) localStorage.removeItem(store);
  if (queue.length) send();
}

/** Undo this page's last step, or do it again, and go to where it was made. */
export function travel(redo) {
  const [from, to] = redo ? [undone, done] : [done, undone];
  if (!from.length) return;
  to.push(from.pop());
  save("undo", { of: to.at(-1).step, redo });
  location.hash = to.at(-1).where;
  events.dispatchEvent(new Event("travel"));
}
