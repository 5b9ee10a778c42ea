// Starts the player in a Streamlit page.

import { Player } from "./player.js";

/** @type {WeakMap<HTMLElement, Player>} */
const players = new WeakMap();
/** @type {Map<number, Player>} A page's own player, by its number of runs, even once it is left. */
const latest = new Map();

export const shownPlayer = () => [...latest.values()].find((player) => player.root.isConnected);

/**
 * The data is lines of JSON: the options, and then each run, which is parsed only when it is new.
 * @param {import("../common/types.js").Call<Uint8Array>} call
 */
export function mount({ parentElement, data, setTriggerValue }) {
  const [head, ...recordings] = new TextDecoder().decode(data).split("\n");
  /** @type {import("./types.js").Options & {canChange: boolean}} */
  const options = JSON.parse(head);
  if (options.canChange) options.recordAgain = (changes) => setTriggerValue("changes", { changes });
  const player = players.get(parentElement);
  if (player?.root.isConnected && player.options.identity === options.identity) {
    player.resume(options);
  } else {
    player?.destroy();
    options.runs = recordings.map((recording) => JSON.parse(recording));
    const earlier = options.height ? undefined : latest.get(recordings.length);
    const next = new Player(parentElement, options, earlier);
    players.set(parentElement, next);
    if (next.ownsPage) latest.set(recordings.length, next);
  }
  return () => players.get(parentElement)?.destroy();
}
