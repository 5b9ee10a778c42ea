// The SVG elements of a plot. A place is [x, y] in pixels, from the top left of the plotted area.

import { svg } from "../common/dom.js";

/** @typedef {import("../common/dom.js").Attributes} Attributes */

const CIRCLE = "M1,0A1,1 0 1 1 -1,0A1,1 0 1 1 1,0Z";
const SQUARE = "M1,1H-1V-1H1Z";
/** The outline of each symbol at a radius of 1. */
const SYMBOLS = {
  circle: CIRCLE,
  square: SQUARE,
  diamond: "M1.3,0L0,1.3L-1.3,0L0,-1.3Z",
  triangle: "M-1.15,.5H1.15L0,-1Z",
  star: "M0,-1.4L.31,-.43H1.33L.51,.17L.82,1.13L0,.53L-.82,1.13L-.51,.17L-1.33,-.43H-.31Z",
  plus: "M0,1.3V-1.3M1.3,0H-1.3",
  cross: "M1,1L-1,-1M1,-1L-1,1",
  crossedCircle: `${CIRCLE}M.7,.7L-.7,-.7M.7,-.7L-.7,.7`,
  crossedSquare: `${SQUARE}M1,1L-1,-1M1,-1L-1,1`,
};
const ARROW_HEAD = 11;
// An arrow ends this far before its point, so that it does not cover the mark there.
const ARROW_GAP = 7;

/** @typedef {{symbol: keyof typeof SYMBOLS, size: number, outline?: number}} Look */

/**
 * A symbol, which is filled unless it has an `outline` of some width.
 * @type {(place: number[], look: Look, colour: string) => SVGElement}
 */
export function symbolAt(place, { symbol, size, outline }, colour) {
  const radius = size / 2;
  const paint = outline
    ? { fill: "none", stroke: colour, "stroke-width": outline / radius }
    : { fill: colour };
  const transform = `translate(${place}) scale(${radius})`;
  return svg("path", { class: "tp-point", d: SYMBOLS[symbol], transform, ...paint });
}

/** @type {(places: number[][], colour: string, width: number, more?: Attributes) => SVGElement} */
export const line = (places, colour, width, more) =>
  svg("polyline", {
    points: places.join(" "),
    fill: "none",
    stroke: colour,
    "stroke-width": width,
    ...more,
  });

/** @type {(places: number[][], fill: string, more?: Attributes) => SVGElement} */
export const area = (places, fill, more) =>
  svg("polygon", { points: places.join(" "), fill, ...more });

/**
 * A text with its middle at `place`.
 * @type {(words: string, place: number[], colour: string, size: number, more?: Attributes) => SVGElement}
 */
export function text(words, [x, y], colour, size, more) {
  const look = { fill: colour, "font-size": size, "text-anchor": "middle" };
  // Not `dominant-baseline`, which programs for slides ignore.
  return svg("text", { x, y: y + 0.35 * size, ...look, ...more }, words);
}

/** @type {(from: number[], to: number[], colour: string) => SVGElement} */
export function arrow(from, to, colour) {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  const degrees = (Math.atan2(to[1] - from[1], to[0] - from[0]) * 180) / Math.PI;
  const [tip, base] = [-ARROW_GAP, -ARROW_GAP - ARROW_HEAD];
  const shaft = `M${-length},0H${Math.max(base, -length)}`;
  return svg(
    "g",
    { transform: `translate(${to}) rotate(${degrees})` },
    svg("path", { d: shaft, stroke: colour, "stroke-width": 2 }),
    svg("path", { d: `M${tip},0L${base},4V-4Z`, fill: colour }),
  );
}

/** @type {(id: string, colour: string) => SVGElement} */
export function hatching(id, colour) {
  const tile = { width: 9, height: 9, patternUnits: "userSpaceOnUse" };
  const stripe = svg("rect", { width: 0.75, height: 9, fill: colour, opacity: 0.6 });
  return svg("pattern", { id, ...tile, patternTransform: "rotate(45)" }, stripe);
}
