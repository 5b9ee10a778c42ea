// Where the labels of points go in the plane of two costs.

import { distance } from "../common/numbers.js";
import { textWidth } from "../common/text.js";
import { clearance, gapBetween, keptWithin, overlap, squareAt, within } from "../graph/shapes.js";
import { nodeSpots, spotOnLeader } from "../graph/spots.js";
import { MARKS } from "./cost_marks.js";
import { strokes, texts } from "./traces.js";

/** @import { Theme } from "../common/types.js" */
/** @import { Box, Spot } from "../graph/types.js" */
/** @import { Label, MarkKind, Point, Range, Scene } from "./types.js" */

// Of `nodeSpots`: right of a point first, then left, and only then above or below.
const DIRECTIONS = [4, 12, 2, 10, 14, 6, 0, 8];
// What a label on a leader gives to cover a mark or to stand near one, in pixels of leader.
const MARK_PRICE = 500;
const NEAR_PRICE = 40;
// Plotly draws a diamond or a star wider than its nominal size, by about this much.
const SYMBOL_WIDTH = 1.3;
const CROWD = 12; // labels

/**
 * Traces of the scene's labels. None covers a mark or another label, and each is nearer to its own
 * point than to any other. A label with no such place stands further off, on a leader line. In a
 * crowd, only bold labels get a leader, and the others are left out.
 * @param {number[]} pair
 * @param {Scene} scene
 * @param {Theme} theme
 * @param {Range} range
 * @param {{width: number, height: number}} pixels
 */
export function labelTraces(pair, { labels, marks }, theme, range, { width, height }) {
  const [kx, ky] = [width / (range.x[1] - range.x[0]), height / (range.y[1] - range.y[0])];
  /** @type {(point: Point, side: number) => Box} */
  const square = (point, side) => ({
    x: (point[pair[0]] - range.x[0]) * kx,
    y: (range.y[1] - point[pair[1]]) * ky,
    width: side * theme.scale,
    height: side * theme.scale,
  });
  const inCosts = (/** @type {Box} */ { x, y }) => [range.x[0] + x / kx, range.y[1] - y / ky];
  const view = { x: width / 2, y: height / 2, width, height };
  const size = 12 * theme.scale;
  const squares = [
    ...Object.entries(MARKS).flatMap(([kind, { size }]) => {
      const items = marks[/** @type {MarkKind} */ (kind)] ?? [];
      return items.map(({ point }) => square(point, SYMBOL_WIDTH * size));
    }),
    ...labels.map(({ point, ring = 0 }) => square(point, ring)),
  ];
  /** @type {Box[]} */
  const taken = [];

  /** @type {(label: Label, owner: Box) => (Spot & {text: string}) | null} */
  const place = ({ text, brief = text, bold }, owner) => {
    const others = squares.filter(({ x, y }) => x !== owner.x || y !== owner.y);
    const roomFor = (/** @type {string} */ words) => ({
      width: textWidth(words, size, { font: theme.font, bold }) + 4,
      height: size + 3,
    });
    const isFree = (/** @type {Box} */ spot) =>
      within(spot, view) &&
      !taken.some((box) => overlap(spot, box)) &&
      others.every((other) => gapBetween(spot, other) > 2);
    const isClearlyOwned = (/** @type {Box} */ spot) =>
      others.every((other) => isFarther(other, owner, spot));
    let getsLeader = bold || labels.length < CROWD;
    for (const words of new Set([text, brief])) {
      const spots = nodeSpots(owner, roomFor(words));
      const free = DIRECTIONS.map((direction) => spots[direction]).filter(isFree);
      const spot = free.find(isClearlyOwned);
      if (spot) return { ...spot, text: words };
      getsLeader ||= free.length > 0;
    }
    if (!getsLeader) return null;
    const obstacles = [
      ...taken.map((box) => ({ box, price: Infinity })),
      ...others.map((box) => ({ box, price: bold ? MARK_PRICE : Infinity })),
      // Right beside another mark, even a label on a leader would seem to belong to that mark.
      ...others.map(({ x, y, width }) => {
        return { box: squareAt([x, y], width + 1.5 * size), price: NEAR_PRICE, mayCross: true };
      }),
    ];
    const spot = spotOnLeader(owner, roomFor(brief), view, obstacles);
    return spot && { ...spot, text: brief };
  };

  const seen = new Set();
  /** @type {number[][][]} */
  const leaders = [];
  let hidesLabels = false;
  const placed = labels.flatMap((label) => {
    const { point, ring = 15, colour = "ink", bold, struck, always } = label;
    // A label stays clear of the largest mark at its point.
    const own = square(point, ring);
    const widths = squares.filter(({ x, y }) => x === own.x && y === own.y).map((box) => box.width);
    const owner = square(point, Math.max(own.width, ...widths) / theme.scale);
    if ((seen.has(String(point)) && !always) || !overlap(owner, view)) return [];
    seen.add(String(point));
    const spot = place(label, owner);
    hidesLabels ||= !spot;
    if (!spot) return [];
    taken.push(spot);
    if (spot.to) leaders.push([inCosts(edgeTowards(spot, owner)), inCosts(owner)]);
    const [x, y] = inCosts(spot);
    return { text: spot.text, color: theme[colour], size, bold, struck, x, y };
  });
  const traces = [
    strokes(leaders, { line: { color: theme.ink, width: 1, dash: "2px,2px" } }),
    texts(placed),
  ];
  return { traces, hidesLabels };
}

/**
 * Whether `other` lies farther than `owner` both from the middle of a label and from its edge.
 * Of a long label, the part next to its owner counts as the middle.
 * @type {(other: Box, owner: Box, label: Box) => boolean}
 */
function isFarther(other, owner, label) {
  const nearPart = { ...label, x: owner.x, width: Math.min(label.width, 5 * label.height) };
  const places = [other, owner, keptWithin(nearPart, label)];
  const [theirs, own, middle] = places.map(({ x, y }) => [x, y]);
  return (
    distance(theirs, middle) > distance(own, middle) &&
    clearance(theirs, label) > clearance(own, label)
  );
}

/**
 * A box moved to the point on its edge that is nearest to another.
 * @type {(box: Box, other: Box) => Box}
 */
const edgeTowards = (box, other) => ({
  ...box,
  ...keptWithin({ ...other, width: 0, height: 0 }, box),
});
