// From the bytes that scene.py packs to a scene whose marks each have their xs, ys and angles.

const STEPS = 4096;
const BREAK = 2 ** 20;

async function inflate(packed) {
  const { readable, writable } = new DecompressionStream("deflate");
  const [reader, writer, parts] = [readable.getReader(), writable.getWriter(), []];
  Promise.all([writer.write(packed), writer.close()]).catch(() => {}); // the reader throws it too
  // A Response or a Blob would gather the parts too, but only after a turn in the browser's queue.
  for (let part; (part = (await reader.read()).value); ) parts.push(part);
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((used, part) => (bytes.set(part, used), used + part.length), 0);
  return bytes;
}

function numbersIn(bytes) {
  const count = bytes.length / 3;
  const numbers = new Float32Array(count);
  for (let i = 0, slope = 0, steps = 0; i < count; i++) {
    const folded = bytes[i] | (bytes[count + i] << 8) | (bytes[2 * count + i] << 16);
    slope += (folded >> 1) ^ -(folded & 1);
    steps += slope;
    numbers[i] = steps === BREAK ? NaN : steps / STEPS;
  }
  return numbers;
}

export async function decode(packed) {
  const bytes = await inflate(packed);
  const end = bytes.indexOf(0);
  const scene = JSON.parse(new TextDecoder().decode(bytes.subarray(0, end)));
  const numbers = numbersIn(bytes.subarray(end + 1));
  let used = 0;
  const take = (count) => numbers.subarray(used, (used += count));
  for (const panel of scene.panels) {
    const marks = [...panel.marks, ...panel.tracks];
    for (const mark of marks) mark.xs = take(mark.count);
    for (const mark of marks) mark.ys = take(mark.count);
    for (const mark of marks) mark.angles = mark.turned ? take(mark.count) : null;
  }
  return scene;
}
