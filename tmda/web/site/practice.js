// A practice page. A prepared set holds its answers, and Python makes and marks any other.

import { part } from "../common/html.js";
import { DrawingField } from "../exercises/drawing.js";
import { keyMarker } from "../exercises/key_marker.js";
import { Page } from "../exercises/page.js";
import { addressFields, addressOf, costChanger } from "./playing.js";
import { askPython, hasPython, showNotice } from "./python.js";

/** @import { AnswerFile, Prepared } from "../exercises/types.js" */

/**
 * @param {HTMLElement} main
 * @param {Prepared | null} prepared Null for practice.html, which takes its set from the address.
 */
export async function start(main, prepared) {
  if (!prepared) return startFresh(main).catch(showNotice);
  new Page(main, prepared.sheet, { marker: keyMarker(prepared), costChanger });
  if (hasPython) offerFreshSet(main, prepared.sheet.blank.set);
}

/** @param {HTMLElement} main */
async function startFresh(main) {
  const asked = location.search ? addressFields() : { seed: "new" };
  const { link, sheet, frame } = await askPython("practice", { query: asked });
  history.replaceState(null, "", `?${link}`); // with its seed, so that a reload keeps the set
  const query = addressFields();
  main.innerHTML = frame;
  new Page(main, sheet, {
    marker: (request) =>
      askPython("mark", { query, request }).catch((error) => {
        showNotice(error);
        throw error;
      }),
    DrawingField,
    costChanger,
  });
  offerFreshSet(main, sheet.blank.set);
}

/**
 * @param {HTMLElement} main
 * @param {AnswerFile["set"]} set
 */
function offerFreshSet(main, { kinds, difficulty, count, graph = "" }) {
  const query = { kinds: String(kinds), difficulty, count: String(count), graph, seed: "new" };
  const onclick = () => location.assign(addressOf("practice.html", query));
  Object.assign(part(main, "leave"), { textContent: "↻ A fresh set", hidden: false, onclick });
}
