// Tells a screen reader what has changed, once the picture has come to rest.

import { addElement } from "./dom.js";
import { reading } from "./geometry.js";

const SILENCE = 600; // milliseconds

function sentences(scene) {
  const range = (axis) => `${axis.label} from ${reading(axis, 0)} to ${reading(axis, 1)}`;
  const views = scene.panels.map((panel) => `Showing ${range(panel.x)}, and ${range(panel.y)}.`);
  const labels = scene.panels[0].marks.map((mark) => mark.label).filter(Boolean);
  const layers = `Drawn: ${[...new Set(labels)].join("; ")}.`;
  return [...scene.problems, ...scene.facts, scene.orbit, ...views, layers];
}

export function createSpeaker(parent) {
  const region = addElement(parent, "div", "pp-spoken");
  let known = null;
  let timer = 0;
  region.setAttribute("role", "status");

  function say(...lines) {
    region.replaceChildren();
    for (const line of lines) addElement(region, "p").textContent = line;
  }

  function follow(scene) {
    known ??= sentences(scene);
    clearTimeout(timer);
    timer = setTimeout(() => {
      const news = sentences(scene).filter((line) => !known.includes(line));
      known = sentences(scene);
      if (news.length) say(...news);
    }, SILENCE);
  }

  return { say, follow };
}
