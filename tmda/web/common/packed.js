// Unpacks what Python compressed with zlib. A one-file page holds this file as a classic script too,
// so it may import nothing.

// Those of Python's `b85encode`, with the three that bundle.py replaces.
const BASE85_DIGITS =
  "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%,()*+-;.=:?@^_`{|}~";

/**
 * Five digits give four bytes. A shorter last group is filled up with the highest digit.
 * @param {string} text
 */
export function decodeBase85(text) {
  const values = new Uint8Array(128);
  for (let i = 0; i < 85; i++) values[BASE85_DIGITS.charCodeAt(i)] = i;
  const groups = Math.ceil(text.length / 5);
  const [padded, view] = [text.padEnd(5 * groups, "~"), new DataView(new ArrayBuffer(4 * groups))];
  for (let group = 0; group < groups; group++) {
    let number = 0;
    for (let i = 0; i < 5; i++) number = 85 * number + values[padded.charCodeAt(5 * group + i)];
    view.setUint32(4 * group, number);
  }
  return new Uint8Array(view.buffer, 0, text.length - groups);
}

/** @param {Uint8Array<ArrayBuffer>} bytes */
export function inflate(bytes) {
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).arrayBuffer();
}

/**
 * The text that `pack_text` in bundle.py was given.
 * @param {string} packed
 */
export async function unpackText(packed) {
  return new TextDecoder().decode(await inflate(decodeBase85(packed)));
}
