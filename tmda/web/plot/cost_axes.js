// The two ways to draw cost space: a plane, and parallel coordinates.

import { clamp } from "../common/numbers.js";
import { shortened, textWidth } from "../common/text.js";
import { placeLabels } from "./cost_labels.js";
import { area, arrow, hatching, line, symbolAt, text } from "./sketch.js";

/** @import { Theme } from "../common/types.js" */
/** @import { CostPlot } from "./cost_plot.js" */
/** @import { Layer, Point, Range, Scene, Space } from "./types.js" */

const PLAIN = new Intl.NumberFormat("en", { maximumSignificantDigits: 15, useGrouping: false });
const COMPACT = new Intl.NumberFormat("en", { maximumSignificantDigits: 15, notation: "compact" });

/**
 * @param {CostPlot} plot
 * @param {number[]} pair The two objectives shown.
 * @param {Scene} scene
 * @param {Theme} theme
 * @returns {Space}
 */
export function costPlane(plot, pair, scene, theme) {
  const [i, j] = pair;
  const [x, y] = pair.map((objective) => {
    const [low, high] = plot.extents[objective];
    return [low - 0.14 * (high - low), high + 0.14 * (high - low)];
  });
  const range = plot.zoom ?? { x, y };
  const size = 12 * theme.scale;
  const height = Math.max(plot.height - 2 - 3.3 * size, 1);
  const upTicks = ticks(range.y, height / (2.5 * size));
  const widest = (/** @type {{words: string}[]} */ items) =>
    Math.max(size, ...items.map(({ words }) => textWidth(words, size, theme)));
  const left = 2.4 * size + widest(upTicks);
  const width = Math.max(plot.width - left - 8, 1);
  const acrossTicks = ticks(range.x, width / (widest(ticks(range.x, Infinity)) + 1.5 * size));
  const box = { left, top: 2, width, height };
  const toPixels = scale(range, box);
  const place = (/** @type {Point} */ point) => toPixels([point[i], point[j]]);

  /** @type {(objective: number, at: number[], room: number, turn: number) => SVGElement} */
  const title = (objective, at, room, turn) => {
    const words = shortened(plot.objectives[objective], room, 14 * theme.scale, theme);
    return text(words, at, theme.muted, 14 * theme.scale, { transform: `rotate(${turn} ${at})` });
  };
  const axes = [
    ...acrossTicks.flatMap(({ value, words }) => {
      const [at] = toPixels([value, 0]);
      const grid = line([0, height].map((end) => [at, end]), theme.faint, 1);
      // The last number may not reach past the panel.
      const middle = Math.min(at, width + 8 - textWidth(words, size, theme) / 2);
      return [grid, text(words, [middle, height + 0.75 * size], theme.muted, size, { class: "tp-tick" })];
    }),
    ...upTicks.flatMap(({ value, words }) => {
      const [, at] = toPixels([0, value]);
      const grid = line([0, width].map((end) => [end, at]), theme.faint, 1);
      const middle = Math.max(at, 0.4 * size);
      return [grid, text(words, [-3, middle], theme.muted, size, { "text-anchor": "end" })];
    }),
    title(i, [width / 2, height + 2.2 * size], width, 0),
    title(j, [1.1 * size - left, height / 2], height, -90),
  ];

  // A pair out of three objectives cannot show any region truly.
  const beneath = plot.objectives.length > 2 ? [] : regions(plot, scene, { x, y }, toPixels, theme);
  const { line: sum, trail = [], bound, notice } = scene;
  /** @type {(name: string, places: number[][]) => Layer} */
  const orangeLine = (name, places) => ({
    key: { name, glyph: "▬", colour: "orange" },
    elements: [line(places, theme.orange, 2)],
  });
  if (sum) {
    const ends = x.map((at) => [at, (sum.total - sum.weights[0] * at) / sum.weights[1]]);
    beneath.push(orangeLine(sum.name, ends.map(toPixels)));
  }
  if (trail.length > 1) beneath.push(orangeLine(scene.legend?.trail ?? "", trail.map(place)));

  const hasBound = bound && pair.every((objective) => bound.point[objective] !== null);
  const above = hasBound ? [boundMark([place(bound.point.map(Number))], theme)] : [];
  const [from, to] = scene.arrow?.map(place) ?? [];
  if (String(from) !== String(to)) above.push({ elements: [arrow(from, to, theme.vermilion)] });
  const labels = notice
    ? { elements: [text(notice, [width / 2, height / 2], theme.muted, 14 * theme.scale)] }
    : placeLabels(plot, scene, theme, place, box);
  const project = (/** @type {Point} */ point) => [place(point)];
  return { project, range, box, axes, beneath, above: [...above, labels] };
}

/**
 * Round values between two ends. They are 1, 2 or 5 times a power of ten apart.
 * @param {number[]} ends
 * @param {number} room For how many there is room.
 */
function ticks([low, high], room) {
  const least = (high - low) / clamp(room, 2, 7);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const first = Math.ceil(Math.max(low, 0) / step);
  const values = Array.from({ length: 8 }, (_, count) => (first + count) * step);
  const { format } = high < 10_000 || step < 100 ? PLAIN : COMPACT;
  return values.filter((value) => value <= high).map((value) => ({ value, words: format(value) }));
}

/** @type {(range: Range, box: Space["box"]) => (point: number[]) => number[]} */
function scale({ x, y }, { width, height }) {
  return (point) => [
    ((point[0] - x[0]) / (x[1] - x[0])) * width,
    ((y[1] - point[1]) / (y[1] - y[0])) * height,
  ];
}

/** @type {(places: number[][], theme: Theme) => Layer} */
function boundMark(places, theme) {
  const squares = places.map((place) =>
    symbolAt(place, { symbol: "square", size: 11 * theme.scale, outline: 2 }, theme.ink),
  );
  return {
    key: { name: "β", kind: "beta", glyph: "□", colour: "ink" },
    elements: [line(places, theme.ink, 1.5, { "stroke-dasharray": 9 }), ...squares],
  };
}

/**
 * What is dominated, and what β cuts off.
 * @param {CostPlot} plot
 * @param {Scene} scene
 * @param {Range} whole
 * @param {(point: number[]) => number[]} toPixels
 * @param {Theme} theme
 */
function regions({ hatchId }, { dominating, bound }, whole, toPixels, theme) {
  const [[left, right], [bottom, top]] = [whole.x, whole.y];
  /** @type {Layer[]} */
  const layers = [];
  if (dominating.length) {
    let level = top;
    const stairs = dominating
      .toSorted((a, b) => a[0] - b[0] || b[1] - a[1])
      .flatMap(([x, y]) => [
        [x, level],
        [x, (level = Math.min(level, y))],
      ]);
    const outline = [...stairs, [right, level], [right, top]].map(toPixels);
    layers.push({
      key: { name: "dominated", kind: "dominated", glyph: "▇", colour: "dominated" },
      elements: [area(outline, theme.dominated, { opacity: 0.6 })],
    });
  }
  if (bound) {
    const [x, y] = [bound.point[0] ?? right, bound.point[1] ?? top];
    const corner = [[x, top], [x, y], [right, y]];
    const strips = [[left, top], [left, y], [x, y], [x, bottom], [right, bottom]];
    const isCorner = bound.cuts === "corner";
    const name = isCorner ? "β cuts off a corner" : "β cuts off two strips";
    const outline = [...(isCorner ? corner : strips), [right, top]].map(toPixels);
    layers.push({
      key: { name, kind: "cut", glyph: "▨", colour: "muted" },
      elements: [hatching(hatchId, theme.line), area(outline, `url(#${hatchId})`)],
    });
  }
  return layers;
}

/**
 * @param {CostPlot} plot
 * @param {Scene} scene
 * @param {Theme} theme
 * @returns {Space}
 */
export function parallelCoordinates(plot, scene, theme) {
  const { objectives, extents, width, height } = plot;
  const size = 12 * theme.scale;
  const room = width / objectives.length - 6;
  // The axes run from 0 to 1, with one row of text above them and two below.
  const row = (1.25 * size) / Math.max(height - 5.75 * size, size);
  const whole = { x: [-0.5, objectives.length - 0.5], y: [-2.8 * row, 1 + 1.8 * row] };
  const [range, box] = [plot.zoom ?? whole, { left: 0, top: 0, width, height }];
  const toPixels = scale(range, box);
  const project = (/** @type {Point} */ point) =>
    extents.map(([low, high], i) => toPixels([i, (point[i] - low) / (high - low)]));
  const axes = extents.flatMap(([low, high], x) => {
    /** @type {(words: string, y: number, colour: string) => SVGElement} */
    const caption = (words, y, colour) =>
      text(shortened(words, room, size, theme), toPixels([x, y]), colour, size);
    return [
      caption(String(high), 1 + 1.1 * row, theme.muted),
      caption(String(low), -1.1 * row, theme.muted),
      caption(objectives[x], -2.1 * row, theme.ink),
      line([toPixels([x, 0]), toPixels([x, 1])], theme.line, 1),
    ];
  });
  /** @type {Layer[][]} */
  const [beneath, above] = [[], []];
  if (scene.arrow)
    above.push({
      key: { name: "what beat it", glyph: "▬", colour: "orange" },
      elements: [line(project(scene.arrow[1]), theme.orange, 8, { opacity: 0.6 })],
    });
  if (scene.bound) {
    const places = project(scene.bound.point.map(Number));
    const beside = [places[0][0] - 1.3 * size, places[0][1]];
    beneath.push(boundMark(places, theme));
    above.push({ elements: [text("β", beside, theme.ink, size, { "font-weight": 600 })] });
  }
  return { project, range, box, axes, beneath, above };
}
