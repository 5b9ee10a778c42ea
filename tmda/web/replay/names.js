// Marks the source and the target on a map, and in a small graph names the other nodes.

import { clamp } from "../common/numbers.js";
import { shorten, textWidth } from "../common/text.js";

/** @import { Theme } from "../common/types.js" */
/** @import { MapView } from "./map.js" */

/** @typedef {{x: number, y: number, halfWidth: number, halfHeight: number}} Box */

const MOST_LETTERS = 14;

/** @type {(a: Box, b: Box) => number} Zero if they touch. */
const gap = (a, b) =>
  Math.hypot(
    Math.max(0, Math.abs(a.x - b.x) - a.halfWidth - b.halfWidth),
    Math.max(0, Math.abs(a.y - b.y) - a.halfHeight - b.halfHeight),
  );

/**
 * A name is left out where it would cover another, or seem to belong to another node.
 * @param {MapView} view
 * @param {Theme} theme
 */
export function drawNames(view, theme) {
  const { map, top, labels } = view;
  const ring = Math.max(view.radius(theme) + 3, 6 * theme.scale);
  const size = Math.round(12 * theme.scale);
  const halfHeight = 0.7 * size;
  /** @type {(spot: number) => Box} */
  const centreOf = (spot) => {
    const [x, y] = view.at(spot);
    return { x, y, halfWidth: 0, halfHeight: 0 };
  };
  const nodes = map.names.map((_, spot) => centreOf(spot));
  /** @type {Box[]} */
  const taken = [];

  /** @type {(spot: number, text: string, isEnd: boolean) => boolean} Whether it found a place. */
  const write = (spot, text, isEnd) => {
    const owner = centreOf(spot);
    const halfWidth = textWidth(text, size, theme) / 2 + size / 3;
    // Towards the map's edge, where there is least to hide.
    const across = (owner.x < top.width / 2 ? -1 : 1) * (ring + halfWidth + 3);
    const down = (owner.y > top.height / 2 ? 1 : -1) * (ring + halfHeight + 2);
    const inside = clamp(owner.x, halfWidth + 3, top.width - halfWidth - 3);
    const beside = { x: owner.x + across, y: owner.y };
    const [outer, inner] = [down, -down].map((step) => ({ x: inside, y: owner.y + step }));
    const box = (isEnd ? [beside, outer, inner] : [outer, inner, beside])
      .map((place) => ({ ...place, halfWidth, halfHeight }))
      .find(
        (box) =>
          Math.min(box.x, top.width - box.x) > halfWidth + 2 &&
          Math.min(box.y, top.height - box.y) > halfHeight &&
          taken.every((other) => gap(box, other) > 0) &&
          nodes.every((node, other) => other === spot || gap(box, node) > gap(box, owner) + 4),
      );
    if (!box) return false;
    taken.push(box);
    top.pen.beginPath();
    top.pen.roundRect(
      box.x - halfWidth,
      box.y - halfHeight,
      2 * halfWidth,
      2 * halfHeight,
      size / 3,
    );
    top.fill(isEnd ? theme.ink : theme.paper);
    top.pen.fillStyle = isEnd ? theme.paper : theme.ink;
    top.pen.fillText(text, box.x, box.y);
    return true;
  };

  top.pen.font = `${size}px ${theme.font}`;
  top.pen.textAlign = "center";
  top.pen.textBaseline = "middle";
  const names = map.names.map((name) => shorten(name, MOST_LETTERS));
  map.ends.forEach((spot, end) => {
    if (spot < 0) return;
    top.circle(view.at(spot), ring).stroke(theme.paper, 5 * theme.scale);
    top.stroke(theme.ink, 2 * theme.scale);
    const role = labels.ends[end];
    if (!names.length || !write(spot, `${role} ${names[spot]}`, true)) write(spot, role, true);
  });
  names.forEach((name, spot) => map.ends.includes(spot) || write(spot, name, false));
}
