// @ts-nocheck
// Starts the player in a Streamlit page.

import { Player } from "./player.js";

// Streamlit calls this again on every rerun and change of theme, without cleaning up first.
export function mount({ parentElement, data }) {
  const [head, ...recordings] = new TextDecoder().decode(data).split("\n");
  const options = JSON.parse(head);
  let player = parentElement.tmdaPlayer;
  if (player?.options.identity === options.identity && player.root.isConnected) {
    player.resume(options);
  } else {
    player?.destroy();
    options.runs = recordings.map((recording) => JSON.parse(recording));
    player = parentElement.tmdaPlayer = new Player(parentElement, options);
  }
  return () => player.destroy();
}
