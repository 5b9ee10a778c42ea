// The two ways to draw cost space: a plane, and parallel coordinates.

import { clamp } from "../common/numbers.js";
import { escapePlotly } from "../common/plotly.js";
import { shortened } from "../common/text.js";
import { labelTraces } from "./cost_labels.js";
import { CLEAR, strokes, texts, withHiddenAxes } from "./traces.js";

/** @import { Theme } from "../common/types.js" */
/** @import { CostPlot } from "./cost_plot.js" */
/** @import { Point, Range, Scene } from "./types.js" */

/**
 * @typedef {object} Space
 * @property {(point: Point) => number[][]} project The places that stand for one cost.
 * @property {Range} range
 * @property {Record<string, any>} layout
 * @property {unknown[]} axes The traces that no scene changes.
 * @property {any[]} beneath The traces beneath the marks.
 * @property {any[]} above
 * @property {boolean} [hidesLabels]
 */

/**
 * @param {Pick<CostPlot, "objectives" | "extents" | "zoom" | "width" | "height">} plot
 * @param {number[]} pair The two objectives shown.
 * @param {Scene} scene
 * @param {Theme} theme
 * @returns {Space}
 */
export function costPlane(plot, pair, scene, theme) {
  const [i, j] = pair;
  const project = (/** @type {Point} */ point) => [[point[i], point[j]]];
  const [x, y] = pair.map((objective) => {
    const [low, high] = plot.extents[objective];
    return [low - 0.14 * (high - low), high + 0.14 * (high - low)];
  });
  /** @type {Range} */
  const range = plot.zoom ?? { x, y };
  const digits = String(Math.round(plot.extents[j][1])).length;
  const margin = {
    l: (36 + 6 * clamp(digits, 2, 5)) * theme.scale,
    r: 8,
    t: 2,
    b: 40 * theme.scale,
  };
  const pixels = {
    width: plot.width - margin.l - margin.r,
    height: plot.height - margin.t - margin.b,
  };
  /** @type {(objective: number, ends: number[], length: number) => object} */
  const axis = (objective, ends, length) => {
    const title = shortened(plot.objectives[objective], length, 14 * theme.scale, theme);
    return {
      title: { text: escapePlotly(title), standoff: 4 },
      type: "linear",
      range: [...ends],
      gridcolor: theme.faint,
      zeroline: false,
      color: theme.muted,
      nticks: clamp(Math.round(length / 30), 3, 7),
    };
  };
  const { arrow, line, trail = [] } = scene;
  const notice = {
    x: (range.x[0] + range.x[1]) / 2,
    y: (range.y[0] + range.y[1]) / 2,
    text: scene.notice,
    color: theme.muted,
    size: 14 * theme.scale,
  };
  // A pair out of three objectives cannot show any region truly.
  const beneath = [
    ...(plot.objectives.length > 2 ? [] : regions(scene, x, y, theme)),
    line &&
      strokes([x.map((at) => [at, (line.total - line.weights[0] * at) / line.weights[1]])], {
        name: line.name,
        meta: { glyph: "▬", colour: "current" },
        line: { color: theme.current, width: 2 },
      }),
    trail.length > 1 &&
      strokes([trail.flatMap(project)], {
        name: scene.legend?.trail,
        meta: { glyph: "▬", colour: "current" },
        line: { color: theme.current, width: 2 },
      }),
  ];
  const { traces, hidesLabels } = scene.notice
    ? { traces: [texts([notice])], hidesLabels: false }
    : labelTraces(pair, scene, theme, range, pixels);
  const above = [
    scene.bound && boundMark([pair.map((objective) => scene.bound?.point[objective])], theme),
    arrow &&
      String(project(arrow[0])) !== String(project(arrow[1])) &&
      strokes([arrow.flatMap(project)], {
        mode: "lines+markers",
        line: { color: theme.pruned, width: 2 },
        marker: {
          symbol: "arrow",
          angleref: "previous",
          size: [0, 11, 0],
          standoff: 7,
          line: { width: 0 },
          color: theme.pruned,
        },
      }),
    ...traces,
  ];
  const layout = {
    margin: { ...margin, autoexpand: false },
    xaxis: axis(i, range.x, pixels.width),
    yaxis: axis(j, range.y, pixels.height),
  };
  return { project, range, layout, axes: [], beneath, above, hidesLabels };
}

/**
 * @param {unknown[][]} places
 * @param {Theme} theme
 */
function boundMark(places, theme) {
  const { symbol, glyph } = theme.shapes.bound;
  return strokes([places], {
    name: "β",
    meta: { kind: "beta", glyph, colour: "bound" },
    mode: "lines+markers",
    line: { color: theme.bound, width: 1.5, dash: "dash" },
    marker: { symbol, color: theme.bound, size: 11 * theme.scale, line: { width: 2 } },
  });
}

/**
 * What is dominated, and what β cuts off.
 * @param {Scene} scene
 * @param {number[]} across
 * @param {number[]} up
 * @param {Theme} theme
 */
function regions({ dominating, bound }, across, up, theme) {
  const [[left, right], [bottom, top]] = [across, up];
  let level = top;
  const stairs = dominating
    .toSorted((a, b) => a[0] - b[0] || b[1] - a[1])
    .flatMap(([x, y]) => [
      [x, level],
      [x, (level = Math.min(level, y))],
    ]);
  const [x, y] = [bound?.point[0] ?? right, bound?.point[1] ?? top];
  const beyond =
    bound?.cuts === "corner"
      ? [
          [x, top],
          [x, y],
          [right, y],
        ]
      : [
          [left, top],
          [left, y],
          [x, y],
          [x, bottom],
          [right, bottom],
        ];
  return [
    dominating.length &&
      strokes([[...stairs, [right, level], [right, top]]], {
        name: "dominated",
        meta: { kind: "dominated", glyph: "▇", colour: "dominated" },
        fillcolor: theme.dominated,
        opacity: 0.6,
      }),
    bound &&
      strokes([[...beyond, [right, top]]], {
        name: bound.cuts === "corner" ? "β cuts off a corner" : "β cuts off two strips",
        meta: { kind: "cut", glyph: "▨", colour: "muted" },
        fillcolor: CLEAR,
        fillpattern: { shape: "/", fgcolor: theme.line, fgopacity: 0.6, size: 9, solidity: 0.08 },
      }),
  ];
}

/**
 * @param {CostPlot} plot
 * @param {Scene} scene
 * @param {Theme} theme
 * @returns {Space}
 */
export function parallelCoordinates(plot, { bound, arrow }, theme) {
  const { objectives, extents } = plot;
  const project = (/** @type {Point} */ point) =>
    extents.map(([low, high], i) => [i, (point[i] - low) / (high - low)]);
  const size = 12 * theme.scale;
  const room = plot.width / objectives.length - 6;
  // The axes run from 0 to 1, with one line of text above them and two below.
  const line = (1.25 * size) / Math.max(plot.height - 5.75 * size, size);
  const captions = extents.flatMap(([low, high], x) =>
    [
      { y: 1 + 1.1 * line, text: String(high), color: theme.muted },
      { y: -1.1 * line, text: String(low), color: theme.muted },
      { y: -2.1 * line, text: objectives[x], color: theme.ink },
    ].map((caption) => ({ ...caption, x, size, text: shortened(caption.text, room, size, theme) })),
  );
  const axes = [
    texts(captions),
    strokes(
      objectives.map((_, x) => [0, 1].map((y) => [x, y])),
      { line: { color: theme.line, width: 1 } },
    ),
  ];
  const beta = bound && project(bound.point.map(Number));
  const beneath = [beta && boundMark(beta, theme)];
  const above = [
    arrow &&
      strokes([project(arrow[1])], {
        name: "what beat it",
        meta: { glyph: "▬", colour: "line" },
        line: { color: theme.line, width: 8 },
        opacity: 0.6,
      }),
    beta &&
      texts(
        [{ x: -size / room, y: beta[0][1], text: "β", color: theme.ink, size, bold: true }],
        "left",
      ),
  ];
  const whole = { x: [-0.5, objectives.length - 0.5], y: [-2.8 * line, 1 + 1.8 * line] };
  const range = plot.zoom ?? whole;
  const [xaxis, yaxis] = [range.x, range.y].map((ends) => ({ type: "linear", range: [...ends] }));
  return { project, range, layout: withHiddenAxes({ xaxis, yaxis }), axes, beneath, above };
}
