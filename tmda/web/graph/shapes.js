// Where a graph's nodes go, and how large they are.

import { clamp, distance } from "../common/numbers.js";
import { textWidth, wrapped } from "../common/text.js";

/** @import { Arc, Box, Shape, Words } from "./types.js" */

export const LINE_HEIGHT = 1.1;
const MOST_PUSHES = 40;

/** @param {number[][]} points */
export function boxAround(points) {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  const [width, height] = [Math.max(...xs) - left, Math.max(...ys) - top];
  return { x: left + width / 2, y: top + height / 2, width, height };
}

/**
 * Node centres that fill a box. The drawing is stretched, but not beyond recognition.
 * @param {{x: number, y: number}[]} nodes
 * @param {number} width
 * @param {number} height
 * @param {{x: number, y: number}} margin
 */
export function fitNodes(nodes, width, height, margin) {
  const box = boxAround(nodes.map(({ x, y }) => [x, y]));
  const across = Math.max(width - 2 * margin.x, 1) / box.width;
  const up = Math.max(height - 2 * margin.y, 1) / box.height;
  const finite = (/** @type {number} */ scale) => (Number.isFinite(scale) ? scale : 0);
  const [sx, sy] = [finite(Math.min(across, 3 * up)), finite(Math.min(up, 3 * across))];
  return nodes.map(({ x, y }) => [width / 2 + (x - box.x) * sx, height / 2 - (y - box.y) * sy]);
}

/**
 * How near nodes are to their nearest neighbour, from a sample in a large graph. It is infinite if
 * all are at one spot.
 * @param {number[][]} centres
 * @param {number} [share] This share of the nodes has a nearer neighbour.
 */
export function usualGap(centres, share = 0.2) {
  const stride = Math.ceil(centres.length / 100);
  const gaps = centres
    .filter((_, i) => i % stride === 0)
    .map((a) => centres.reduce((gap, b) => Math.min(gap, distance(a, b) || gap), Infinity))
    .sort((a, b) => a - b);
  return gaps[Math.floor(gaps.length * share)] ?? Infinity;
}

/**
 * A node's name as it is written everywhere: bold, and in several lines if it is long.
 * @param {string} name
 * @param {number} size
 * @param {string} font
 * @returns {Words}
 */
export const nameWords = (name, size, font) => ({
  lines: wrapped(name, size, { font, bold: true }),
  size,
});

/**
 * The room that some words take.
 * @param {Words} words
 * @param {import("../common/text.js").Typeface} typeface
 */
export const roomFor = ({ lines, size }, typeface) => ({
  width: Math.max(0, ...lines.map((line) => textWidth(line.trim(), size, typeface))),
  height: lines.length * size * LINE_HEIGHT,
});

/**
 * A circle, or a rounded box if the name needs more room.
 * @param {Words} name
 * @param {number[]} centre
 * @param {number} radius
 * @param {string} font
 * @returns {Shape}
 */
export function nodeShape(name, [x, y], radius, font) {
  const room = roomFor(name, { font, bold: true });
  // A word would touch a round outline, so it gets more padding than a few letters do.
  const isWord = name.lines.length > 1 || room.width > Math.min(2 * radius, 1.7 * name.size);
  const padding = isWord ? 0.9 : 0.3;
  const width = Math.max(2 * radius, room.width + padding * name.size);
  const height = Math.max(2 * radius, room.height + 0.5 * name.size);
  // Rounder corners would cut into the first and the last line.
  const corner = name.lines.length > 1 ? Math.min(radius, 0.85 * name.size) : radius;
  return { ...name, x, y, width, height, radius: corner };
}

/**
 * The distance between two boxes, whose corners may be rounded. It is negative if they overlap.
 * @type {(a: Box & {radius?: number}, b: Box & {radius?: number}) => number}
 */
export function gapBetween(a, b) {
  const radii = (a.radius ?? 0) + (b.radius ?? 0);
  const across = Math.abs(a.x - b.x) - (a.width + b.width) / 2 + radii;
  const up = Math.abs(a.y - b.y) - (a.height + b.height) / 2 + radii;
  return (across > 0 && up > 0 ? Math.sqrt(across ** 2 + up ** 2) : Math.max(across, up)) - radii;
}

/** @type {(point: number[], side?: number) => Box} */
export const squareAt = ([x, y], side = 0) => ({ x, y, width: side, height: side });

/**
 * How far a point is outside a node's shape.
 * @type {(point: number[], shape: Box) => number}
 */
export const clearance = (point, shape) => gapBetween(squareAt(point), shape);

/** @type {(a: Box, b: Box) => boolean} */
export const overlap = (a, b) =>
  Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < (a.height + b.height) / 2;

/** @type {(box: Box, outer: Box) => boolean} */
export const within = (box, outer) =>
  Math.abs(box.x - outer.x) <= (outer.width - box.width) / 2 + 0.01 &&
  Math.abs(box.y - outer.y) <= (outer.height - box.height) / 2 + 0.01;

/**
 * The centre nearest to that of `box` at which it lies within `outer`.
 * @type {(box: Box, outer: Box) => {x: number, y: number}}
 */
export function keptWithin(box, outer) {
  const [across, up] = [(outer.width - box.width) / 2, (outer.height - box.height) / 2];
  return {
    x: clamp(box.x, outer.x - across, outer.x + across),
    y: clamp(box.y, outer.y - up, outer.y + up),
  };
}

/**
 * Moves the nodes in sight until none touches another, and each arc has room for its arrowhead.
 * @param {Shape[]} shapes
 * @param {Arc[]} arcs
 * @param {Box} view A node that is wholly in it stays in it.
 * @param {number} shortestArc
 * @returns {boolean} Whether that succeeded.
 */
export function pushApart(shapes, arcs, view, shortestArc) {
  const joined = new Set(arcs.flatMap(({ tail, head }) => [`${tail} ${head}`, `${head} ${tail}`]));
  const seen = [...shapes.keys()].filter((node) => overlap(shapes[node], view));
  const kept = shapes.filter((shape) => within(shape, view));
  const pairs = seen.flatMap((a, i) =>
    seen.slice(0, i).map((b) => {
      const wanted = joined.has(`${a} ${b}`) ? shortestArc : shortestArc / 3;
      return { a: shapes[a], b: shapes[b], wanted, turn: a };
    }),
  );
  const near = pairs.filter(({ a, b }) => gapBetween(a, b) < 6 * shortestArc);
  for (let round = 0; round < MOST_PUSHES; round++) {
    let isTight = false;
    for (const { a, b, wanted, turn } of near) {
      const lack = wanted - gapBetween(a, b);
      if (lack < 1) continue;
      isTight = true;
      // Nodes at one spot part in a direction that depends only on their number.
      const angle = a.x === b.x && a.y === b.y ? turn : Math.atan2(a.y - b.y, a.x - b.x);
      const [dx, dy] = [0.6 * lack * Math.cos(angle), 0.6 * lack * Math.sin(angle)];
      [a.x, a.y, b.x, b.y] = [a.x + dx, a.y + dy, b.x - dx, b.y - dy];
    }
    if (!isTight) return pairs.every(({ a, b }) => gapBetween(a, b) > 0);
    for (const shape of kept) Object.assign(shape, keptWithin(shape, view));
  }
  return false;
}
