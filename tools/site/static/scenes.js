// Fetch the scenes that the build recorded, each once.
import { decode } from "./board/decode.js";

const fetched = new Map();

async function read(file) {
  const response = await fetch(file);
  if (!response.ok) throw new Error(`${file}: ${response.status}`);
  return decode(await response.arrayBuffer());
}

/** The scene in a file, or null if it did not come. The next call then tries again. */
export function load(file) {
  const failed = () => {
    fetched.delete(file);
    return null;
  };
  if (!fetched.has(file)) fetched.set(file, read(file).catch(failed));
  return fetched.get(file);
}

/** Fetch a slider's files, nearest first, leaving room for the one that is wanted at once. */
export function loadAround(files, place) {
  const distance = (file) => Math.abs(files.indexOf(file) - place);
  const queue = [...files].sort((a, b) => distance(a) - distance(b));
  const work = async () => {
    while (queue.length) if (!(await load(queue.shift()))) return;
  };
  return Promise.all([work(), work(), work()]);
}
