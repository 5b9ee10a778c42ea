// Two runs side by side, with their counts over time beneath them.

import { el } from "../common/dom.js";
import { mount as mountTimeline } from "../pages/timeline.js";
import { addressFields, NOT_PREPARED, Playing } from "./playing.js";
import { askPython, hasPython, showNotice } from "./python.js";

/** @import { PairView, Query } from "./types.js" */

/**
 * @param {HTMLElement} main
 * @param {{prepared: PairView, pair: Query}} data `pair` names the sample and the two sides.
 */
export function start(main, { prepared, pair }) {
  const [holder, beneath] = [el("div"), el("div")];
  main.append(holder, beneath);
  let shown = new AbortController();

  const viewFor = async (/** @type {Query} */ { change }) =>
    change && hasPython ? askPython("pair", { query: { ...pair, change } }) : prepared;
  const showAround = (/** @type {PairView} */ { how, timeline }) => {
    shown.abort();
    shown = new AbortController();
    mountTimeline({ parentElement: beneath, data: timeline, signal: shown.signal });
    showNotice(addressFields().change && !hasPython ? NOT_PREPARED : "");
    return how;
  };
  return new Playing(holder, viewFor, showAround).show(addressFields());
}
