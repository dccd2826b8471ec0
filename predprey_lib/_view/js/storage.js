// Keeps a student's changes in the notebook: in the cell's metadata, and in the still picture.
// storage.py reads them back.

import { paintStill } from "./still.js";

const DELAY = 200; // milliseconds of quiet before the metadata is written
const WIDGET = "application/vnd.jupyter.widget-view+json";

// The cell that shows a widget, and the place of that output.
function findOutput(cells, id) {
  for (const cell of cells) {
    for (let i = 0; i < (cell.outputs?.length ?? 0); i++) {
      if (cell.outputs.get(i).data[WIDGET]?.model_id === id) return { cell, place: i };
    }
  }
  return {};
}

// A notebook's file has its keys sorted, so their order is no difference.
function canonical(data) {
  const sorted = (_, value) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort(byKey)) : value;
  const byKey = ([a], [b]) => (a < b ? -1 : 1);
  return JSON.stringify(data, sorted);
}

// `context` is JupyterLab's open notebook. Other programs have none.
export function createStorage(context, wire, board) {
  const address = wire.get("address");
  if (!context || !address) return { storeSoon() {} };
  const { key, version, code, place } = address;
  let timer = 0;
  let changed = false; // since Python drew the still
  let painted = null; // the scene that the still shows since then

  function store() {
    clearTimeout(timer);
    const { changes } = board.scene ?? {};
    if (!changes || context.isDisposed) return;
    const cells = [...context.model.cells];
    const cell = cells.find(({ id }) => id === address.cell) ?? findOutput(cells, address.widget).cell;
    const stored = cell?.getMetadata(key);
    const ours = stored?.version === version && stored.code === code;
    const explorers = { ...(ours ? stored.explorers : {}), [place]: changes };
    if (!changes.now) delete explorers[place];
    const wanted = Object.keys(explorers).length ? { version, code, explorers } : undefined;
    if (!cell || canonical(wanted) === canonical(stored)) return;
    if (wanted) cell.setMetadata(key, wanted);
    else cell.deleteMetadata(key);
    changed = true;
  }

  function beforeSave(_, stage) {
    if (stage !== "started") return;
    store();
    const { cell, place: shown } = findOutput(context.model.cells, address.widget);
    if (!changed || painted === board.scene) return;
    if (!cell?.outputs.get(shown + 1)?.data["image/png"]) return;
    const { facts, caption } = board.scene;
    const data = {
      "image/png": paintStill(board.scene).toDataURL().split(",")[1],
      "text/plain": `<${[...caption, ...facts].join("; ")}>`,
    };
    cell.outputs.set(shown + 1, { output_type: "display_data", data, metadata: {} });
    painted = board.scene;
  }

  context.saveState.connect(beforeSave);
  board.signal.addEventListener("abort", () => {
    context.saveState.disconnect(beforeSave);
    if (timer) store();
  });
  return {
    storeSoon() {
      clearTimeout(timer);
      timer = setTimeout(() => ((timer = 0), store()), DELAY);
    },
  };
}
