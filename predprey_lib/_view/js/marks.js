// Paints each kind of mark that marks.py describes.

export function setLook(ctx, mark, theme) {
  ctx.globalAlpha = mark.opacity;
  ctx.strokeStyle = theme.color(mark.color);
  ctx.fillStyle = theme.color(mark.fill ?? mark.color);
  ctx.lineWidth = { line: mark.size, symbols: 1.4 }[mark.kind] ?? 1;
  ctx.lineJoin = "bevel";
  ctx.setLineDash(mark.dash);
}

// Painting costs by the corner, so a point is left out if a short stroke passes within a tenth
// of a pixel of it anyway.
function trace(ctx, { xs, ys, count }, box) {
  let lastX = NaN;
  let lastY = NaN;
  ctx.beginPath();
  for (let i = 0; i < count; i++) {
    const x = box.x(xs[i]);
    const y = box.y(ys[i]);
    const u = box.x(xs[i + 1]) - lastX;
    const v = box.y(ys[i + 1]) - lastY;
    const length = Math.sqrt(u * u + v * v);
    const along = (x - lastX) * u + (y - lastY) * v;
    const aside = Math.abs((x - lastX) * v - (y - lastY) * u);
    if (length < 6 && along >= 0 && along <= length * length && aside < 0.1 * length) continue;
    if (Number.isNaN(lastX + lastY)) ctx.moveTo(x, y);
    else ctx.lineTo(x, y);
    lastX = x;
    lastY = y;
  }
}

export function stamp(ctx, mark, x, y, angle = 0) {
  const cos = mark.size * Math.cos(angle);
  const sin = mark.size * Math.sin(angle);
  ctx.beginPath();
  for (const [u, v] of mark.outline) ctx.lineTo(x + u * cos - v * sin, y - u * sin - v * cos);
  if (!mark.outline.length) ctx.arc(x, y, mark.size, 0, 2 * Math.PI);
  if (mark.kind === "strokes") return ctx.stroke();
  ctx.closePath();
  ctx.fill();
  if (mark.fill) ctx.stroke();
}

function stampAll(ctx, mark, box) {
  for (let i = 0; i < mark.count; i++) {
    const turn = mark.angles?.[i] ?? 0;
    const angle = Math.atan2(Math.sin(turn) * box.height, Math.cos(turn) * box.width);
    stamp(ctx, mark, box.x(mark.xs[i]), box.y(mark.ys[i]), angle);
  }
}

function writeAll(ctx, mark, box, theme) {
  Object.assign(ctx, { font: `${mark.size}px sans-serif`, textAlign: "center", lineWidth: 3 });
  ctx.strokeStyle = `${theme.paper}b0`;
  mark.texts.forEach((text, i) => {
    ctx.strokeText(text, box.x(mark.xs[i]), box.y(mark.ys[i]));
    ctx.fillText(text, box.x(mark.xs[i]), box.y(mark.ys[i]));
  });
}

const PAINTERS = {
  line: (ctx, mark, box) => (trace(ctx, mark, box), ctx.stroke()),
  area: (ctx, mark, box) => (trace(ctx, mark, box), ctx.fill()),
  symbols: stampAll,
  strokes: stampAll,
  texts: writeAll,
};

// On whole pixels, because all painting is slower within a soft edge.
export function clipToPlot(ctx, box, margin) {
  const snap = (length) => Math.round(length * devicePixelRatio) / devicePixelRatio;
  const corner = [box.left - margin, box.top - margin];
  ctx.beginPath();
  ctx.rect(...[...corner, box.width + 2 * margin, box.height + 2 * margin].map(snap));
  ctx.clip();
}

export function paintMark(ctx, mark, box, theme) {
  ctx.save();
  setLook(ctx, mark, theme);
  if (mark.clip) clipToPlot(ctx, box, 2);
  PAINTERS[mark.kind](ctx, mark, box, theme);
  ctx.restore();
}
