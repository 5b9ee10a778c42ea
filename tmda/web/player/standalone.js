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
  const options = await unpack(packed);
  // A step or a layout in the page's address counts for more than the one saved with the page.
  const [asked, saved] = [new URLSearchParams(location.search), new URLSearchParams(view)];
  const named = asked.get("step") ?? saved.get("step");
  const step = named === null ? null : Number(named) || 0;
  const views = saved.get("usual")?.split(",") ?? options.views;
  const layout = LINK_FIELDS.some((field) => asked.has(field)) ? asked : saved;
  if (note) parent.append(el("p", { class: "tp-page-note" }, note));
  const player = new Player(parent, { ...options, views, step, layout, leftOut, offline: true });
  followTheme(() => player.refresh());
}

/**
 * The options that `pack` in packing.py was given.
 * @param {string} packed
 */
export async function unpack(packed) {
  const [json, ...lines] = (await unpackText(packed)).split("\n");
  let [unused, last] = [0, 0];
  const filled = json.replace(/\t(-?\d*)\t/g, (_, offset) => {
    last = offset ? last + Number(offset) : unused++;
    return lines[last];
  });
  const options = JSON.parse(filled);
  for (const run of options.runs) [run.steps, run.paths] = [run.steps, run.paths].map(asRows);
  return options;
}

/** @param {{fields: string[], columns: Record<string, unknown[]>}} table */
function asRows({ fields, columns }) {
  for (const column of Object.values(columns)) column.reverse();
  return fields.map((names) =>
    Object.fromEntries(names.split(" ").map((name) => [name, columns[name].pop()])),
  );
}
