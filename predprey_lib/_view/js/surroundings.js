// Fits the canvas in among the stock widgets, and mends them for keyboards and screen readers.

// Notebook 7 would take the arrows and letters for its own shortcuts before a control sees them.
// It keeps those that save, run a cell or leave.
function claimKey(explorer, event) {
  if (!explorer.contains(event.target)) return;
  const running = event.key === "Enter" && event.shiftKey;
  const theirs = running || event.key === "Escape" || event.ctrlKey || event.metaKey;
  event.target.toggleAttribute("data-lm-suppress-shortcuts", !theirs);
}

export function mendSurroundings(element, { words, signal }, readouts, refusal) {
  // The canvas is made before it has a place in the page. It has one when it first gets a size.
  const placing = new ResizeObserver(() => {
    const explorer = element.closest(".pp-explorer");
    const sliders = explorer?.querySelector(".pp-sliders");
    if (!sliders) return;
    placing.disconnect();
    explorer.querySelector(".pp-status")?.append(words); // below the buttons, which then stay put
    addEventListener("keydown", (event) => claimKey(explorer, event), { capture: true, signal });
    const watcher = new MutationObserver(() => readouts.adopt(sliders));
    watcher.observe(sliders, { childList: true });
    signal.addEventListener("abort", () => watcher.disconnect());
    readouts.adopt(sliders);
    refusal.watch(explorer);
  });
  placing.observe(element);
  signal.addEventListener("abort", () => placing.disconnect());
}
