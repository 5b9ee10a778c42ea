// Starts the player in an exported page.

import { Player } from "./player.js";

/**
 * @param {HTMLElement} parent
 * @param {Pick<import("./types.js").Options, "runs" | "views">} data
 */
export function start(parent, data) {
  const step = Number(new URLSearchParams(location.search).get("step"));
  const player = new Player(parent, { ...data, step, offline: true });
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => player.refresh());
}
