// What went wrong and what the scene shows, a sentence to a line.

import { addElement, setText } from "./dom.js";

export function writeWords(place, { problems, facts }) {
  const lines = [...problems, ...facts];
  while (place.children.length > lines.length) place.lastChild.remove();
  lines.forEach((text, i) => {
    const line = place.children[i] ?? addElement(place, "div");
    line.classList.toggle("pp-problem", i < problems.length);
    setText(line, text);
  });
}
