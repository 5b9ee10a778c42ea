// Marks the source and the target on a map, and in a small graph names the other nodes.

import { clamp } from "../common/numbers.js";
import { shorten, textWidth } from "../common/text.js";
import { gapBetween, squareAt } from "../graph/shapes.js";

/** @import { Theme } from "../common/types.js" */
/** @import { Box } from "../graph/types.js" */
/** @import { MapView } from "./map.js" */

const MOST_LETTERS = 14;

/**
 * A name is left out where it would cover another, or seem to belong to another node.
 * @param {MapView} view
 * @param {Theme} theme
 */
export function drawNames(view, theme) {
  const { map, top } = view;
  const ring = Math.max(view.radius(theme) + 3, 6 * theme.scale);
  const size = Math.round(12 * theme.scale);
  const halfHeight = 0.7 * size;
  const nodes = map.names.map((_, spot) => squareAt(view.at(spot)));
  /** @type {Box[]} */
  const taken = [];

  /** @type {(spot: number, text: string, isEnd: boolean) => boolean} Whether it found a place. */
  const write = (spot, text, isEnd) => {
    const owner = squareAt(view.at(spot));
    const halfWidth = textWidth(text, size, theme) / 2 + size / 3;
    // Towards the map's edge, where there is least to hide.
    const across = (owner.x < top.width / 2 ? -1 : 1) * (ring + halfWidth + 3);
    const down = (owner.y > top.height / 2 ? 1 : -1) * (ring + halfHeight + 2);
    const inside = clamp(owner.x, halfWidth + 3, top.width - halfWidth - 3);
    const beside = { x: owner.x + across, y: owner.y };
    const [outer, inner] = [down, -down].map((step) => ({ x: inside, y: owner.y + step }));
    const room = (/** @type {Box} */ box) => Math.max(gapBetween(box, owner), 0);
    const box = (isEnd ? [beside, outer, inner] : [outer, inner, beside])
      .map((place) => ({ ...place, width: 2 * halfWidth, height: 2 * halfHeight }))
      .find(
        (box) =>
          Math.min(box.x, top.width - box.x) > halfWidth + 2 &&
          Math.min(box.y, top.height - box.y) > halfHeight &&
          taken.every((other) => gapBetween(box, other) > 0) &&
          nodes.every((node, other) => other === spot || gapBetween(box, node) > room(box) + 4),
      );
    if (!box) return false;
    taken.push(box);
    top.pen.beginPath();
    top.pen.roundRect(box.x - halfWidth, box.y - halfHeight, box.width, box.height, size / 3);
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
    const role = end ? "target" : "source";
    if (!names.length || !write(spot, `${role} ${names[spot]}`, true)) write(spot, role, true);
  });
  names.forEach((name, spot) => map.ends.includes(spot) || write(spot, name, false));
}
