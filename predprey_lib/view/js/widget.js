// The explorer's canvas as a widget. All numerics are in Python: this paints, and reports gestures.

import { createBoard } from "./board.js";
import { decode } from "./decode.js";
import { createGestures } from "./gestures.js";
import { listenToKeyboard } from "./keyboard.js";
import { listenToPointer } from "./pointer.js";
import { createRequests } from "./requests.js";
import { mendSurroundings } from "./surroundings.js";

function download({ file, type }, data) {
  const href = URL.createObjectURL(new Blob([data], { type }));
  Object.assign(document.createElement("a"), { href, download: file }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

// One model can have several views, and a file should come once.
function initialize({ model }) {
  model.on("msg:custom", (message, buffers) => message.file && download(message, buffers[0]));
}

async function render({ model, el }) {
  const board = createBoard(el);
  const requests = createRequests(send, board.signal);
  const gestures = createGestures(board, requests);
  let shown = null; // settles once the latest picture is on the board

  function send(request) {
    try {
      model.send(request);
    } catch {
      giveUp();
    }
  }

  function giveUp() {
    el.classList.add("pp-dead");
    board.hint = "This explorer has lost its kernel. Run the cells again to bring it back.";
    board.tell("");
    board.say(board.hint);
  }

  function show() {
    const decoded = decode(model.get("picture"));
    shown = Promise.allSettled([shown]).then(async () => board.show(await decoded));
    requests.restSoon();
  }

  async function hear(message) {
    await Promise.allSettled([shown]); // the next gesture starts from what this one led to
    if (message.done) requests.answered(message);
    if (!message.copy) return;
    try {
      await navigator.clipboard.writeText(message.copy);
      board.say("The Python call is copied, and shown below.");
    } catch {
      board.say("The Python call is shown below.");
    }
  }

  board.hint = "Click to add an orbit. Drag a start to move it, or the plane to pan.";
  board.tell("");
  mendSurroundings(el, board);
  model.on("change:picture", show);
  model.on("msg:custom", hear);
  model.on("comm_live_update", giveUp);
  show();
  await shown;
  listenToPointer(board, gestures);
  listenToKeyboard(board, gestures);
  board.paint();
  return () => {
    model.off("change:picture", show);
    model.off("msg:custom", hear);
    model.off("comm_live_update", giveUp);
    board.dispose();
  };
}

export default { initialize, render };
