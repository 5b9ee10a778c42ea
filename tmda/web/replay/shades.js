// The map's colours and their key. The more paths a node has had, the more it stands out.

import { el } from "../common/dom.js";
import { SIDES } from "./data.js";

/** @import { Theme } from "../common/types.js" */
/** @import { MapData, ReplayData } from "./types.js" */

// Per theme and side of the search: shades around the colours of "queued" and "queuedBackward".
const RAMPS = {
  light: [
    ["#69b0e4", "#1f84c7", "#3b3fb5", "#2a0a5e"],
    ["#eb9cc4", "#d45a9e", "#a81d55", "#5e0420"],
  ],
  dark: [
    ["#2b5fb0", "#2196f0", "#6fe0ff", "#ffffff"],
    ["#963a68", "#e85fa6", "#ffb0c8", "#fff0f0"],
  ],
};

/** @param {string} colour As in "rgb(1,2,3)". */
export const channelsOf = (colour) => (colour.match(/\d+/g) ?? []).map(Number);

/** @param {Theme} theme */
export const isDark = (theme) => channelsOf(theme.paper)[0] < 128;

/**
 * `count` colours for each side, from a single path to the most.
 * @param {Theme} theme
 * @param {number} count
 */
export function shadesOf(theme, count) {
  return RAMPS[isDark(theme) ? "dark" : "light"].map((stops) =>
    Array.from({ length: count }, (_, shade) => {
      // With one or two shades, the ramp's faint end would be most of the map.
      const along = count > 2 ? (shade / (count - 1)) * (stops.length - 1) : shade + 1;
      const stop = Math.min(Math.floor(along), stops.length - 2);
      return mixed(stops[stop], stops[stop + 1], along - stop);
    }),
  );
}

/** @type {(from: string, to: string, share: number) => string} */
function mixed(from, to, share) {
  const channels = [1, 3, 5].map((start) => {
    const [a, b] = [from, to].map((colour) => parseInt(colour.slice(start, start + 2), 16));
    return Math.round(a + share * (b - a));
  });
  return `rgb(${channels})`;
}

/** One key serves both maps, since they have one scale. */
export class MapKey {
  /**
   * @param {ReplayData} data
   * @param {MapData} map
   */
  constructor({ runs }, map) {
    const sides = Math.max(...runs.map((run) => run.sides));
    const [least, most] = map.scale;
    this.count = map.shades;
    this.ramps = Array.from({ length: sides }, () => el("i", { class: "tr-ramp" }));
    const scales = this.ramps.map((ramp, side) =>
      el("span", {}, sides > 1 && `${SIDES[side]}: `, least, ramp, most),
    );
    this.element = el(
      "p",
      { class: "tr-key tr-map-key" },
      "Paths per node",
      ...scales,
      el("span", {}, el("i", { class: "tr-glow" }), "searching here"),
      el("span", {}, el("i", { class: "tr-trail" }), "route"),
    );
  }

  /** @param {Theme} theme */
  measure(theme) {
    const shades = shadesOf(theme, this.count);
    this.ramps.forEach((ramp, side) => {
      ramp.style.background = `linear-gradient(to right, ${shades[side][0]} 0, ${shades[side]})`;
    });
  }
}
