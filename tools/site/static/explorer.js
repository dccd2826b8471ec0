// Put sliders and the notebook's own canvas in the place of an explorer's still picture.
import { createBoard } from "./board/board.js";
import { load, loadAround } from "./scenes.js";

const NOTE = "These pictures were computed in advance. Clicking and editing need the notebook.";
const ONE_AT_A_TIME = "One slider moves at a time: the others go back to their first values.";
const LOST = "That picture did not load. Check your connection, and move the slider again.";

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** A range input that steps through the recorded values. */
function createSlider({ label, values, home, files }, onMove) {
  const input = make("input", { type: "range", min: 0, max: values.length - 1, ariaLabel: label });
  const readout = make("span", { ariaHidden: "true" });
  const set = (place) => {
    input.value = place;
    input.ariaValueText = readout.textContent = values[place].replace(/^-/, "−");
  };
  const slider = { row: make("label", {}, make("span", {}, label), input, readout) };
  slider.reset = () => set(home);
  slider.reset();
  let touched = false;
  const touch = () => {
    if (!touched) loadAround(files, input.valueAsNumber);
    touched = true;
  };
  input.addEventListener("pointerdown", touch);
  input.addEventListener("input", () => {
    set(input.valueAsNumber);
    onMove(slider, files[input.valueAsNumber]);
    touch();
  });
  return slider;
}

export async function play(explorer) {
  const recorded = JSON.parse(explorer.dataset.recorded);
  const first = await load(recorded.first);
  if (!first) return; // the still stays

  const sliders = recorded.sliders.map((slider) => createSlider(slider, move));
  const reset = make("button", { onclick: () => move(null, recorded.first) }, "Reset");
  const rows = sliders.length ? [...sliders.map(({ row }) => row), reset] : [];
  const place = make("div");
  const lost = make("div", { role: "alert" });
  const note = make("p", { className: "explorer-note" }, NOTE);
  if (sliders.length > 1) note.append(` ${ONE_AT_A_TIME}`);
  const still = explorer.querySelector(".still");
  explorer.append(make("div", { className: "explorer-sliders" }, ...rows), place, lost, note);
  Object.assign(explorer, { role: "group", ariaLabel: still.querySelector("img").alt });
  const board = createBoard(place);

  let wanted;
  async function move(moved, file) {
    for (const slider of sliders) if (slider !== moved) slider.reset();
    wanted = file;
    explorer.ariaBusy = "true";
    const scene = await load(file);
    if (file !== wanted) return; // the slider has moved on
    explorer.ariaBusy = "false";
    place.classList.toggle("explorer-stale", !scene);
    lost.replaceChildren(scene ? "" : make("div", { className: "pp-problem" }, LOST));
    if (scene) board.show(scene);
  }

  board.show(first);
  still.hidden = true;
}
