// Two runs side by side, with their counts over time beneath them.

import { mount as mountTimeline } from "../pages/timeline.js";
import { start as startPlayer } from "../player/standalone.js";

/**
 * @param {HTMLElement} main
 * @param {{packed: string, timeline: import("../pages/timeline.js").Timeline}} data
 */
export async function start(main, { packed, timeline }) {
  await startPlayer(main, { packed, view: {} });
  mountTimeline({ parentElement: main, data: timeline, signal: new AbortController().signal });
}
