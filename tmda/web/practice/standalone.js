// Starts a practice set in a file of its own.

import { unpackText } from "../common/packed.js";
import { start as startPractice } from "./page.js";

/**
 * @param {HTMLElement} main
 * @param {string} packed
 */
export async function start(main, packed) {
  startPractice(main, JSON.parse(await unpackText(packed)));
}
