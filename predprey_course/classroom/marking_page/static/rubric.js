// The editor of a question's rubric.

import { $, button, fill, make, typed } from "./dom.js";
import { newStep, save } from "./saving.js";

let question, redraw;

export function drawEditor(view, onChange) {
  [question, redraw] = [view, onChange];
  const { rubric } = question;
  fill($("items"), [question.cell, rubric.map(({ item }) => item)], () => rubric.map(row));
  $("items").querySelectorAll("li").forEach((node, place) => {
    const [points, text] = node.querySelectorAll("input, textarea");
    if (document.activeElement !== points) points.value = rubric[place].points;
    if (document.activeElement !== text) text.value = rubric[place].text;
  });
}

/** Its `base` stays the one that the marker has seen, so that a colleague's edit is a conflict. */
export function keepItemBeingEdited(view) {
  const place = [...$("items").children].findIndex((node) => node.contains(document.activeElement));
  const mine = question?.cell === view.cell && document.activeElement.matches("input, textarea") && question.rubric[place];
  if (mine) Object.assign(view.rubric.find(({ item }) => item === mine.item) ?? {}, { base: mine.base });
}

function edit(id, values, step) {
  const target = question.rubric.find(({ item }) => item === id);
  const { text, points, removed } = Object.assign(target, values);
  save("rubric", { part: question.cell, item: id, text, points, removed }, { step, target });
  question.rubric = question.rubric.filter((one) => !one.removed);
  redraw();
}

function row({ item }, place) {
  let step, before;
  const begin = () => {
    step = newStep();
    before = question.rubric.find((one) => one.item === item).points;
  };
  const refusal = make("p", { className: "refusal", role: "alert" });
  const points = make("input", { "aria-label": `Points of item ${place + 1}`, inputMode: "decimal", onfocus: begin });
  const text = make("textarea", { "aria-label": `Text of item ${place + 1}`, rows: 3, maxLength: 500, onfocus: begin });
  points.oninput = () => {
    const value = typed(points.value);
    const sound = value !== null && Math.abs(value) <= question.points;
    const unfinished = /^[-−+]?$/.test(points.value.trim());
    refusal.textContent = sound || unfinished ? "" : `Give a number from -${question.points} to ${question.points}. The item has not changed.`;
    edit(item, { points: sound ? value : before }, step);
  };
  text.oninput = () => edit(item, { text: text.value }, step);
  const remove = button("Remove", () => edit(item, { removed: true }), { "aria-label": `Remove item ${place + 1}` });
  return make("li", {}, points, text, remove, refusal);
}

$("add").onclick = () => {
  const item = newStep();
  question.rubric.push({ item, text: "", html: "", points: 0, base: "" });
  edit(item, {});
  $("items").querySelector("li:last-child input").focus();
  document.activeElement.select();
};

$("edit").onclick = () => {
  const opening = $("editor").hidden;
  [$("editor").hidden, $("rubric").hidden] = [!opening, opening];
  $("edit").setAttribute("aria-expanded", opening);
  if (opening) $("editor").querySelector("input, button").focus();
};
