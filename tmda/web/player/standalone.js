// Starts the player in an exported page, or in a notebook's frame.

import { el } from "../common/dom.js";
import { unpackText } from "../common/packed.js";
import { followTheme } from "../common/page_theme.js";
import { LINK_FIELDS } from "./layout.js";
import { Player } from "./player.js";

/**
 * @param {HTMLElement} parent
 * @param {import("./types.js").Exported} data
 */
export async function start(parent, { packed, view, leftOut, note }) {
  const options = JSON.parse(await unpackText(packed));
  // A step or a layout in the page's address counts for more than the one saved with the page.
  const [asked, saved] = [new URLSearchParams(location.search), new URLSearchParams(view)];
  const step = Number(asked.get("step") ?? saved.get("step"));
  const layout = LINK_FIELDS.some((field) => asked.has(field)) ? asked : saved;
  if (note) parent.append(el("p", { class: "tp-page-note" }, note));
  const player = new Player(parent, { ...options, step, layout, leftOut, offline: true });
  followTheme(() => player.refresh());
}
