// The page of one graph. It plays the run of the algorithm that the address names.

import { start as startPlayer } from "../player/standalone.js";

/**
 * @param {HTMLElement} main
 * @param {{runs: Record<string, string>, usual: string}} data Each algorithm's run is packed.
 */
export function start(main, { runs, usual }) {
  const asked = new URLSearchParams(location.search).get("algorithm") ?? usual;
  const algorithm = Object.hasOwn(runs, asked) ? asked : usual;
  main.querySelector(`a[href="?algorithm=${algorithm}"]`)?.setAttribute("aria-current", "page");
  return startPlayer(main, { packed: runs[algorithm], view: {} });
}
