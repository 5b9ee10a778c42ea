// Starts a practice set, in a file of its own or on the course site.

import { unpackText } from "../common/packed.js";
import { keyMarker } from "./key_marker.js";
import { Page } from "./page.js";

/**
 * @param {HTMLElement} main
 * @param {import("./types.js").Practice | string} data A file of its own has it packed.
 */
export async function start(main, data) {
  const practice = typeof data === "string" ? JSON.parse(await unpackText(data)) : data;
  new Page(main, practice.sheet, { marker: keyMarker(practice) });
}
