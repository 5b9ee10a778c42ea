// Starts the player in a Streamlit page.

import { Player } from "./player.js";

/** @type {WeakMap<HTMLElement, Player>} */
const players = new WeakMap();

/**
 * The data is lines of JSON: the options, and then each run, which is parsed only when it is new.
 * @param {import("../common/types.js").Call<Uint8Array>} call
 */
export function mount({ parentElement, data }) {
  const [head, ...recordings] = new TextDecoder().decode(data).split("\n");
  /** @type {import("./types.js").Options} */
  const options = JSON.parse(head);
  const player = players.get(parentElement);
  if (player?.root.isConnected && player.options.identity === options.identity) {
    player.resume(options);
  } else {
    player?.destroy();
    options.runs = recordings.map((recording) => JSON.parse(recording));
    players.set(parentElement, new Player(parentElement, options, player?.layout));
  }
  return () => players.get(parentElement)?.destroy();
}
