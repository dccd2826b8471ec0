// A scene as one picture on white, with its legends and caption. It needs no kernel.

import { paintAxes } from "./axes.js";
import { GAP, plotBox } from "./geometry.js";
import { labeledMarks, paintSwatch } from "./legend.js";
import { clipToPlot, paintMark } from "./marks.js";
import { LIGHT } from "./theme.js";

const LINE_HEIGHT = 17;
const INDENT = 30;

// Sets entries side by side from `top` down, each a text with or without a mark. Gives the bottom.
function writeEntries(ctx, entries, top, width, space) {
  let [x, y] = [INDENT, top];
  Object.assign(ctx, { font: "12px sans-serif", textAlign: "left", textBaseline: "middle" });
  for (const [text, mark] of entries) {
    const before = mark ? 30 : 0;
    const length = before + ctx.measureText(text).width;
    if (x > INDENT && x + length > width) [x, y] = [INDENT, y + LINE_HEIGHT];
    ctx.save();
    ctx.translate(x, y);
    ctx.fillStyle = LIGHT.ink;
    ctx.fillText(text, before, 8, width - x - before);
    if (mark) paintSwatch(ctx, mark, 26, LIGHT);
    ctx.restore();
    x += length + space;
  }
  return y + LINE_HEIGHT;
}

// Paints it all, and gives the height that it took.
function paintAll(ctx, { panels, caption }, box) {
  let bottom = 0;
  panels.forEach((panel, i) => {
    ctx.save();
    ctx.translate(i * box.canvasWidth, 0);
    paintAxes(ctx, panel, box, LIGHT);
    const legend = labeledMarks(panel.marks).map((mark) => [mark.label, mark]);
    bottom = Math.max(bottom, writeEntries(ctx, legend, box.canvasHeight, box.canvasWidth, 14));
    clipToPlot(ctx, box, GAP - 1);
    for (const mark of panel.marks) paintMark(ctx, mark, box, LIGHT);
    ctx.restore();
  });
  for (const line of caption) {
    const entries = line.split(/(?<!=) (?!=)/).map((word) => [word]);
    bottom = writeEntries(ctx, entries, bottom + 4, ctx.canvas.width, 4);
  }
  return bottom + 4;
}

export function paintStill(scene) {
  const [canvas, box] = [document.createElement("canvas"), plotBox(440)];
  const ctx = canvas.getContext("2d");
  canvas.width = box.canvasWidth * scene.panels.length;
  canvas.height = paintAll(ctx, scene, box); // which also wipes it
  ctx.fillStyle = LIGHT.paper;
  ctx.fillRect(0, 0, canvas.width, canvas.height);
  paintAll(ctx, scene, box);
  return canvas;
}
