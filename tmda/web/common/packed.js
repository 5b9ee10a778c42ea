// Unpacks what Python compressed with zlib.

/** @param {string} base64 */
export function decodeBase64(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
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
  return new TextDecoder().decode(await inflate(decodeBase64(packed)));
}
