// A panel's legend, as text that wraps and that a screen reader can read.

import { addElement, setText } from "./dom.js";
import { setLook, stamp } from "./marks.js";

export function labeledMarks(marks) {
  const labeled = marks.filter((mark) => mark.label);
  return [...new Map(labeled.map((mark) => [mark.label, mark])).values()];
}

export function paintSwatch(ctx, mark, width, theme) {
  setLook(ctx, mark, theme);
  if (mark.kind === "line") ctx.stroke(new Path2D(`M 0 8 h ${width}`));
  else if (mark.kind === "area") ctx.fillRect(0, 2, width, 12);
  else stamp(ctx, { ...mark, size: Math.max(mark.size, 2) }, width / 2, 8);
}

function swatch(mark, theme) {
  const canvas = document.createElement("canvas");
  const width = mark.kind === "line" ? 26 : 16;
  Object.assign(canvas, { width: width * 3, height: 16 * 3 });
  const ctx = canvas.getContext("2d");
  ctx.scale(3, 3);
  paintSwatch(ctx, mark, width, theme);
  return { width: `${width}px`, backgroundImage: `url(${canvas.toDataURL()})` };
}

export function createLegend(parent) {
  const list = addElement(parent, "ul", "pp-legend");
  const looks = []; // what each entry's swatch now shows
  list.setAttribute("aria-label", "Legend");
  return function showLegend(marks, theme) {
    const named = labeledMarks(marks);
    while (list.children.length > named.length) list.lastChild.remove();
    looks.length = list.children.length;
    named.forEach((mark, i) => {
      const entry = list.children[i] ?? addElement(list, "li");
      while (entry.children.length < 2) addElement(entry, "span");
      const { kind, color, size, dash, outline, fill, opacity } = mark;
      const look = [theme.dark, kind, color, size, dash, outline, fill, opacity].join();
      if (looks[i] !== look) Object.assign(entry.firstChild.style, swatch(mark, theme));
      looks[i] = look;
      setText(entry.lastChild, mark.label);
    });
  };
}
