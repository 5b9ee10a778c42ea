// The places where a label could go: on or beside an arc, around a node, or at the end of a leader.

import { distance } from "../common/numbers.js";
import { clearance, keptWithin, overlap, squareAt } from "./shapes.js";

/** @import { Box, Route, Spot } from "./types.js" */
/** @typedef {{width: number, height: number}} Size */

const ALONG_ARC = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82, 0.1];
// In heights of the label.
const LEADER_LENGTHS = [0.6, 1.2, 2, 3, 4.5, 6.5];
const DIRECTIONS = 16;

/**
 * Spots on an arc, and then touching either side of it.
 * @type {(route: Route, size: Size) => Spot[]}
 */
export function arcSpots(route, { width, height }) {
  const arcLength = distance(route.at(0), route.at(0.5)) + distance(route.at(0.5), route.at(1));
  return ALONG_ARC.flatMap((t) => {
    const [[x, y], ahead] = [route.at(t), route.at(t + 0.01)];
    const length = distance([x, y], ahead) || 1;
    const [nx, ny] = [(ahead[1] - y) / length, (x - ahead[0]) / length];
    const aside = (Math.abs(nx) * width + Math.abs(ny) * height) / 2 + 1;
    // A label on a short arc would hide it.
    const hidden = Math.min(width / Math.abs(ny), height / Math.abs(nx));
    const hiding = arcLength < hidden + height ? 4 : 0;
    return [0, 1, -1].map((side) => ({
      x: x + side * aside * nx,
      y: y + side * aside * ny,
      width,
      height,
      cost: 6 * Math.abs(t - 0.5) + (side ? 2.5 : hiding),
    }));
  });
}

/**
 * Spots that touch a node, clockwise from the top. Those above and below it cost least.
 * @param {Box & {radius?: number}} shape
 * @param {Size} size
 * @param {number} [gap]
 * @returns {Spot[]}
 */
export function nodeSpots(shape, { width, height }, gap = 0.5) {
  const corner = shape.radius ?? 0;
  // The label's centre goes round a rectangle of these half sides, at a distance of corner + gap.
  const [across, up] = [(shape.width + width) / 2 - corner, (shape.height + height) / 2 - corner];
  return Array.from({ length: DIRECTIONS }, (_, i) => {
    const angle = (2 * Math.PI * i) / DIRECTIONS;
    const [dx, dy] = [Math.sin(angle), -Math.cos(angle)];
    const reach = Math.max(Math.abs(dx), Math.abs(dy));
    const normal = i % 2 ? [Math.trunc(dx / reach), Math.trunc(dy / reach)] : [dx, dy];
    return {
      x: shape.x + (dx / reach) * across + normal[0] * (corner + gap),
      y: shape.y + (dy / reach) * up + normal[1] * (corner + gap),
      width,
      height,
      cost: Math.abs(dx) + (i % 4 ? 0.6 : 0),
    };
  });
}

/**
 * Whether the segment from one point to another passes through a box.
 * @type {(from: number[], to: number[], box: Box) => boolean}
 */
export function crosses(from, to, box) {
  const dx = to[0] - from[0];
  const dy = to[1] - from[1];
  const mx = from[0] + dx / 2 - box.x;
  const my = from[1] + dy / 2 - box.y;
  return (
    Math.abs(mx) < (box.width + Math.abs(dx)) / 2 &&
    Math.abs(my) < (box.height + Math.abs(dy)) / 2 &&
    Math.abs(mx * dy - my * dx) <= (box.width * Math.abs(dy) + box.height * Math.abs(dx)) / 2
  );
}

/**
 * The best spot for a label that has no room beside its owner, and is tied to it by a leader line.
 * @param {Box} owner It may be out of sight.
 * @param {Size} size
 * @param {Box} view
 * @param {{box: Box, price: number, mayCross?: boolean}[]} obstacles What it costs to cover each,
 *   in pixels of leader. It costs less for the leader to cross it, or nothing with `mayCross`.
 * @returns {Spot | null} Null if every spot covers something whose price is infinite.
 */
export function spotOnLeader(owner, size, view, obstacles) {
  const to = [owner.x, owner.y];
  const nearest = { ...owner, ...keptWithin(owner, view) };
  const best = (/** @type {Box[]} */ boxes) => {
    /** @type {Spot | null} */
    let found = null;
    let least = Infinity;
    for (const box of boxes) {
      const spot = { ...box, ...keptWithin(box, view), to, cost: 0 };
      if (overlap(spot, owner)) continue;
      // The leader has to be long enough to be seen.
      spot.cost = Math.abs(clearance(to, spot) - size.height / 2);
      const from = [spot.x, spot.y];
      for (const { box: other, price, mayCross } of obstacles) {
        if (spot.cost >= least) break;
        if (overlap(spot, other)) spot.cost += price;
        else if (!mayCross && crosses(from, to, other)) spot.cost += Math.min(price, 100) / 2;
      }
      if (spot.cost < least) [found, least] = [spot, spot.cost];
    }
    return found;
  };
  const line = Math.min(size.height, 24);
  const around = LEADER_LENGTHS.flatMap((length) => nodeSpots(nearest, size, length * line));
  return best(around) ?? best(latticeOver(view).map((box) => ({ ...box, ...size })));
}

/** @param {Box} view */
function latticeOver({ x, y, width, height }) {
  const shares = Array.from({ length: 25 }, (_, i) => i / 24 - 0.5);
  return shares.flatMap((across) =>
    shares.map((up) => squareAt([x + across * width, y + up * height])),
  );
}
