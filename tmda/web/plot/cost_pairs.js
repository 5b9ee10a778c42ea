// Cost space of three objectives, as the planes of its three pairs in one figure.

import { costPlane } from "./cost_axes.js";
import { drawable, strokes } from "./traces.js";

/** @import { Theme } from "../common/types.js" */
/** @import { Space } from "./cost_axes.js" */
/** @import { CostPlot } from "./cost_plot.js" */
/** @import { Scene } from "./types.js" */

export const PAIRS = [
  [0, 1],
  [0, 2],
  [1, 2],
];
// A point of the front has the same number in every plane, where its cost may have no room.
const NUMBERS = "①②③④⑤⑥⑦⑧⑨⑩";

/**
 * Each plane with its place in the figure. `suffix` is what Plotly adds to the names of its axes.
 * @param {CostPlot} plot
 * @param {Scene} scene
 * @param {Theme} theme
 * @returns {(Space & {suffix: string})[]}
 */
export function costPairs(plot, scene, theme) {
  const { width, height, objectives, extents } = plot;
  const side = (/** @type {number} */ columns) =>
    Math.min(width / columns, height / Math.ceil(PAIRS.length / columns));
  const [columns] = [3, 2, 1].sort((a, b) => side(b) - side(a));
  const cell = { width: width / columns, height: height / Math.ceil(PAIRS.length / columns) };
  const numbered = withNumbers(scene);

  return PAIRS.map((pair, i) => {
    const [left, top] = [(i % columns) * cell.width, Math.floor(i / columns) * cell.height];
    const frame = { objectives, extents, zoom: null, ...cell };
    const plane = costPlane(frame, pair, { ...numbered, notice: "" }, theme);
    const { margin, xaxis, yaxis } = plane.layout;
    const suffix = i ? String(i + 1) : "";
    const across = [left + margin.l, left + cell.width - margin.r].map((x) => x / width);
    const up = [top + cell.height - margin.b, top + margin.t].map((y) => 1 - y / height);
    const layout = {
      [`xaxis${suffix}`]: { ...xaxis, domain: across, anchor: `y${suffix}`, fixedrange: true },
      [`yaxis${suffix}`]: { ...yaxis, domain: up, anchor: `x${suffix}`, fixedrange: true },
    };
    const beneath = drawable([noWorseBox(scene, plane, theme), ...plane.beneath]);
    // Plotly draws only those axes that some trace uses.
    const axes = [strokes([[]], { mode: "markers" })];
    return { ...plane, layout, axes, beneath, suffix };
  });
}

/** @type {(scene: Scene) => Scene} */
function withNumbers(scene) {
  const front = (scene.marks.solution ?? []).map(({ point }) => String(point));
  const labels = scene.labels.map((label) => {
    const number = front.length <= NUMBERS.length && NUMBERS[front.indexOf(String(label.point))];
    const text = label.brief ?? label.text;
    // A plane is small, so no label is bold: that would be shown even where it covers a mark.
    const words = number ? { text: `${number} ${text}`, brief: number } : { text };
    return { ...label, ...words, bold: false };
  });
  return { ...scene, labels };
}

/**
 * The corner in which a point is no worse than the ringed path, in this plane's two costs.
 * @param {Scene} scene
 * @param {Space} plane
 * @param {Theme} theme
 */
function noWorseBox({ rings: [ring] }, { project, range }, theme) {
  if (!ring) return null;
  const [[[x, y]], [left], [bottom]] = [project(ring.point), range.x, range.y];
  const corners = [
    [left, y],
    [x, y],
    [x, bottom],
    [left, bottom],
  ];
  return strokes([corners], {
    name: "what is in all three boxes dominates the path",
    meta: { kind: "box", glyph: "▧", colour: ring.colour },
    fillcolor: theme[ring.colour],
    opacity: 0.16,
  });
}
