// Marks that were not saved, because another marker was first. Each waits for its marker's choice.

import { link } from "./answer.js";
import { $, button, fill, make } from "./dom.js";

let conflicts = [];

export const hasConflicts = () => conflicts.length > 0;

export const conflictAt = (cell, answer) =>
  conflicts.find(({ mine }) => mine.body.part === cell && Object.keys(mine.body.students).some((id) => Object.hasOwn(answer.students, id)));

export function addConflict(conflict) {
  conflicts.push(conflict);
  listElsewhere();
}

/** The marker may be in the middle of another answer, so the page points the way and stays put. */
export function listElsewhere(here) {
  const others = conflicts.filter((one) => one !== here).map(({ mine }) => mine.where);
  const way = make("a", { href: others[0] }, "Go to it, and choose");
  const text = "A mark of yours is not saved, because somebody else has changed it. ";
  fill($("unsettled"), others, () => (others.length ? [make("span", {}, text, way)] : []));
}

/** A mark for a group is settled for some of its students at a time, if they have been split. */
export function settle({ mine }, students) {
  for (const id of students) delete mine.body.students[id];
  const [next] = Object.keys(mine.body.students);
  if (next === undefined) conflicts = conflicts.filter((one) => one.mine !== mine);
  else mine.where = link(mine.body.part, next);
}

/** `words` describes a mark, and `settled` is told whether to use the marker's own. */
export function conflictView(open, theirs, words, settled) {
  return [
    make("p", {}, `${open.error} Theirs: ${words(theirs)}. Yours, not saved: ${words(open.mine.body)}.`),
    button("Keep theirs", () => settled(false)),
    button("Use mine", () => settled(true)),
  ];
}
