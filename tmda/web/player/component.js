// Starts the player in a Streamlit page.

import { Player } from "./player.js";

/** @type {Map<number, Player>} A page's player, by its number of runs, even once it is left. */
const latest = new Map();

export const shownPlayer = () => [...latest.values()].find((player) => player.root.isConnected);

/**
 * The data is lines of JSON: the options, and then each run, which is parsed only when it is new.
 * @param {import("../common/types.js").Call<Uint8Array>} call
 */
export function mount({ parentElement, data, setTriggerValue }) {
  const [head, ...recordings] = new TextDecoder().decode(data).split("\n");
  /** @type {import("./types.js").Options} */
  const options = JSON.parse(head);
  options.recordAgain = (changes) => setTriggerValue("changes", { changes });
  let player = latest.get(recordings.length);
  if (player?.root.parentNode === parentElement && player.options.identity === options.identity) {
    player.resume(options);
  } else {
    player?.destroy();
    options.runs = recordings.map((recording) => JSON.parse(recording));
    latest.set(recordings.length, (player = new Player(parentElement, options, player)));
  }
  return () => player?.destroy();
}
