// Starts a practice file or a homework file.

import { keyMarker } from "./key_marker.js";
import { Page } from "./page.js";

/**
 * @param {HTMLElement} main
 * @param {import("./types.js").Prepared} prepared
 */
export function start(main, prepared) {
  const { sheet, variants } = prepared;
  const students = sheet.blank.set.variants ? variants.map(([student]) => student) : undefined;
  // Storing at once tells the student, before they begin, if the browser will keep nothing.
  new Page(main, sheet, { marker: keyMarker(prepared), students }).keep();
}
