// Fits a whole graph, or a part of it, into a view. Names come first, then costs, then values.

import { cheapest, clamp } from "../common/numbers.js";
import { Labeller, MOST_LABELS, wish } from "./labels.js";
import { routeArcs } from "./routes.js";
import {
  fitNodes,
  nameWords,
  nodeShape,
  overlap,
  pushApart,
  squareAt,
  usualGap,
} from "./shapes.js";

/** @import { Arc, Box, Shape, Type, Wish } from "./types.js" */

/**
 * @typedef {object} Graph
 * @property {{name: string, x: number, y: number}[]} nodes
 * @property {(Arc & {label: string})[]} arcs
 * @property {string[]} values The longest text that will ever stand beside each node.
 */
/** @typedef {ReturnType<typeof labelled>} Arrangement */

const LABEL_SIZE = 13;
const SMALLEST_SIZE = 10;
// Type shrinks by these shares if that makes room for labels.
const SHARES = [1, 0.88, 0.77, 0.66];
// What it costs to leave a label out.
const LOSSES = { name: 8, cost: 3, value: 1 };
// What it costs besides to leave out more names and costs than a few leader lines can make up for.
const INCOMPLETE = 10;
// With fewer of the costs than this share, those that fit only bury the drawing.
const FEWEST_COSTS = 0.7;
// Names go inside their nodes only while those leave most of the view to the arcs.
const MOST_COVERED = 0.3;
// So few labels without room get leader lines. More of those would be a tangle.
const MOST_LEADERS = 5;
const MOST_PUSHED = 80;

/**
 * The best of the drawings in several sizes of type.
 * @param {Graph} graph
 * @param {Box} view
 * @param {Type} type
 * @param {number[][]} [centres] Where the nodes are in a zoomed view. Without them, all is shown.
 */
export function arrange(graph, view, { font, scale, smallest = 0 }, centres) {
  const least = Math.max(smallest, SMALLEST_SIZE / LABEL_SIZE);
  const shrunk = [...new Set(SHARES.map((share) => Math.max(share * scale, least)))];
  // The largest type is tried twice: with the spaces in its vectors, and then without.
  const scales = [shrunk[0], ...shrunk];
  /** @type {{drawing: Arrangement, faults: number}[]} */
  const tries = [];
  for (const namesInside of [true, false]) {
    // Names beside dots are the last resort, and full size would leave most of them out.
    for (const turn of namesInside ? scales.keys() : [Math.min(3, scales.length - 1)]) {
      const type = { font, scale: scales[turn] };
      const drawn = centres
        ? drawnAt(centres, graph, view, type, namesInside)
        : fitted(graph, view, type, namesInside);
      if (!drawn) continue;
      const drawing = labelled(graph, view, type, drawn, turn > 0);
      // Small type is a fault, and so are nodes that leave the arcs little room.
      const strain =
        (0.35 * (1 - type.scale / scale) + Math.max(drawn.covered, MOST_COVERED / 3)) *
        loss(drawing.wanted);
      const lost = drawing.missing.filter(({ kind }) => kind !== "value").length;
      const incomplete = lost > MOST_LEADERS / 2 ? INCOMPLETE : 0;
      tries.push({ drawing, faults: loss(drawing.missing) + strain + incomplete });
      if (!drawing.missing.length || drawing.wanted.length > MOST_LABELS) break;
    }
    if (tries.length) break;
  }
  const { drawing } = cheapest(tries, ({ faults }) => faults);
  const { missing, labeller, placed } = drawing;
  if (missing.length <= MOST_LEADERS) for (const label of missing) labeller.tie(label, placed);
  return { ...drawing, missing: missing.filter((label) => !placed.has(label)) };
}

const loss = (/** @type {Wish[]} */ labels) =>
  labels.reduce((sum, { kind }) => sum + LOSSES[kind], 0);

/**
 * The whole graph, with the narrowest margin that cuts off no loop and no bend.
 * @param {Graph} graph
 * @param {Box} view
 * @param {Type} type
 * @param {boolean} namesInside
 */
function fitted(graph, view, type, namesInside) {
  const spots = graph.nodes.map(() => [0, 0]);
  const shapes = shapesAt(spots, graph, type, namesInside, Infinity);
  const [wide, tall] = [shapes.map(({ width }) => width), shapes.map(({ height }) => height)];
  const usual = clamp(view.width / 12, 28 * type.scale, 50 * type.scale);
  let drawn = null;
  for (const spare of [0, 22, 48]) {
    const across = Math.max(Math.max(...wide) / 2 + 4, usual) + spare * type.scale;
    const up = Math.max(...tall) / 2 + (19 + spare) * type.scale;
    const margin = { x: Math.min(across, view.width / 4), y: Math.min(up, view.height / 4) };
    const centres = fitNodes(graph.nodes, view.width, view.height, margin);
    drawn = drawnAt(centres, graph, view, type, namesInside) ?? drawn;
    const points = drawn?.routes.flatMap(({ line }) => line) ?? [];
    if (points.every((point) => overlap(squareAt(point), view))) break;
  }
  return drawn;
}

/**
 * @param {number[][]} centres
 * @param {Graph} graph
 * @param {Type} type
 * @param {boolean} namesInside
 * @param {number} gap How near the nodes are to each other.
 */
function shapesAt(centres, { nodes }, { font, scale }, namesInside, gap) {
  const isShort = nodes.every(({ name }) => name.length <= 3);
  const largest = namesInside ? (isShort ? 15 : 12) * scale : 6 * scale;
  const radius = clamp(gap * 0.26, namesInside ? 10 * scale : 2, largest);
  const size = isShort ? clamp(1.1 * radius, LABEL_SIZE * scale, 15 * scale) : LABEL_SIZE * scale;
  return nodes.map(({ name }, i) => {
    const words = namesInside ? nameWords(name, size, font) : { lines: [], size: 0 };
    return nodeShape(words, centres[i], radius, font);
  });
}

/**
 * Null if the names are to be inside their nodes, and do not fit.
 * @param {number[][]} centres
 * @param {Graph} graph
 * @param {Box} view
 * @param {Type} type
 * @param {boolean} namesInside
 */
function drawnAt(centres, graph, view, type, namesInside) {
  const shapes = shapesAt(centres, graph, type, namesInside, usualGap(centres));
  const seen = shapes.filter((shape) => overlap(shape, view));
  const area = seen.reduce((sum, { width, height }) => sum + width * height, 0);
  const covered = area / (view.width * view.height);
  const isCrowded = seen.length > MOST_PUSHED || covered > MOST_COVERED;
  if (isCrowded && namesInside) return null;
  const inner = { ...view, width: view.width - 6, height: view.height - 6 };
  const areApart = !isCrowded && pushApart(shapes, graph.arcs, inner, 17 * type.scale);
  if (namesInside && !areApart) return null;
  return { centres, shapes, covered, routes: routeArcs(graph.arcs, shapes, type.scale) };
}

/**
 * @param {Graph} graph
 * @param {Box} view
 * @param {Type} type
 * @param {{centres: number[][], shapes: Shape[], routes: import("./types.js").Route[]}} drawn
 * @param {boolean} isTight Whether vectors are written without their spaces.
 */
function labelled({ nodes, arcs, values }, view, { font, scale }, drawn, isTight) {
  const size = LABEL_SIZE * scale;
  const words = (/** @type {string} */ text) => ({
    lines: [isTight ? text.replaceAll(" ", "") : text],
    size,
  });
  const { shapes, routes } = drawn;
  const wishes = {
    names: nodes.map(({ name }, node) => wish("name", { node }, nameWords(name, size, font), font)),
    costs: arcs.map(({ label }, arc) => wish("cost", { arc }, words(label), font)),
    values: values.map((text, node) => wish("value", { node }, words(text), font)),
  };
  const ranks = [
    wishes.names.filter((_, node) => overlap(shapes[node], view) && !shapes[node].lines.length),
    wishes.costs.filter((_, arc) => overlap(squareAt(routes[arc].at(0.5)), view)),
    wishes.values.filter((_, node) => overlap(shapes[node], view) && values[node]),
  ];
  const labeller = new Labeller(shapes, routes, view);
  const placed = new Map();
  for (const labels of ranks) {
    if (labels.length > MOST_LABELS) continue;
    labeller.place(labels, placed);
    const shown = labels.filter((label) => placed.has(label));
    if (labels[0]?.kind === "cost" && shown.length < FEWEST_COSTS * labels.length)
      for (const label of shown) placed.delete(label);
  }
  const wanted = ranks.flat();
  const missing = wanted.filter((label) => !placed.has(label));
  return { ...drawn, ...wishes, scale, words, labeller, placed, wanted, missing };
}
