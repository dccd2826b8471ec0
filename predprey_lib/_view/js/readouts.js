// The numbers beside the sliders. A stock one would round a typed value to a step, and make 1 of
// "1,2". Each is replaced by one that hands the text to Python, and shows the exact value.

import { setText } from "./dom.js";

function createReadout(slider, exact, type) {
  const stock = slider.querySelector(".widget-readout"); // still written to, once out of the page
  const element = Object.assign(document.createElement("div"), { className: stock.className });
  let editing = false;

  function refresh() {
    const [low, high, text] = exact() ?? [];
    const position = slider.querySelector(".noUi-target").noUiSlider?.get();
    if (!editing) setText(element, low <= position && position <= high ? text : stock.textContent);
  }

  function commit() {
    if (editing) type(element.textContent);
    editing = false;
  }

  element.setAttribute("contenteditable", ""); // the stock slider listens only where it is "true"
  element.setAttribute("role", "textbox");
  element.setAttribute("inputmode", "text");
  element.spellcheck = false;
  element.addEventListener("input", () => (editing = true));
  element.addEventListener("blur", commit);
  element.addEventListener("keydown", (event) => {
    if (event.key === "Enter") (event.preventDefault(), commit());
    if (event.key === "Escape") ((editing = false), refresh());
  });
  new MutationObserver(refresh).observe(stock, { childList: true });
  stock.replaceWith(element);
  return { element, refresh };
}

export function createReadouts(board, gestures) {
  const made = new WeakMap();
  let sliders = [];

  // Takes over the read-outs in a row of sliders, and names each part for a screen reader.
  function adopt(row) {
    sliders = [...row.querySelectorAll(".widget-slider")];
    for (const slider of sliders) {
      const exact = () => board.scene?.exact[sliders.indexOf(slider)];
      const type = (text) => gestures.type(sliders.indexOf(slider), text);
      if (!made.has(slider)) made.set(slider, createReadout(slider, exact, type));
      const label = slider.querySelector(".widget-label").textContent;
      slider.querySelector(".noUi-handle").setAttribute("aria-label", label);
      made.get(slider).element.setAttribute("aria-label", `Value of ${label}`);
    }
    refresh();
  }

  function refresh() {
    for (const slider of sliders) made.get(slider).refresh();
  }

  return { adopt, refresh };
}
