// What the graph shows of one step: the arcs that are lit, and the text beside each node.

import { stepColour } from "../tape.js";

/** @import { Tape } from "../tape.js" */
/** @import { Run } from "../types.js" */

/**
 * @typedef {object} Lit
 * @property {number[]} base The arcs of the extracted path, or of the Dijkstra tree.
 * @property {number[]} fresh The arcs that this step adds.
 * @property {number[]} open The nodes that are in the queue.
 * @property {import("../../common/types.js").Hue} colour
 * @property {"dashed" | "dotted"} [dash]
 */

// Of a larger Dijkstra tree, only the way on from the current node is lit.
const MOST_TREE_ARCS = 40;

/**
 * What the key says of the nodes that are shaded blue.
 * @param {Tape} tape
 */
export const blueMeans = (tape) => (tape.inDijkstra ? "in Dijkstra's queue" : "has a queued path");

/** @type {(tape: Tape) => Lit} */
export function litBy(tape) {
  const { step, run } = tape;
  const { paths } = run;
  if (tape.preprocessing) {
    const labels = tape.labels();
    const arcs = labels.flatMap((label) => label.arc ?? []);
    const tree = arcs.length <= MOST_TREE_ARCS ? arcs : wayOn(run, labels, step.node ?? -1);
    return {
      base: tree.filter((arc) => arc !== step.arc),
      fresh: tree.filter((arc) => arc === step.arc),
      colour: "orange",
      open: labels.filter((label) => !label.settled).map((label) => label.node),
    };
  }
  const own = paths[step.path ?? -1];
  if (!own) {
    const used = new Set(tape.pathsIn("front").flatMap((id) => paths[id].arcs));
    return { base: [], fresh: [...used], colour: "green", open: [] };
  }
  const extracted = paths[step.current ?? -1]?.arcs ?? [];
  const continues =
    extracted.every((arc, i) => own.arcs[i] === arc) && step.kind !== "SolutionFound";
  const base = continues || own.shortcut ? extracted : [];
  const queued = tape.pathsIn("queue").map((id) => paths[id]);
  const colour = stepColour(step);
  return {
    base,
    fresh: own.arcs.slice(base.length),
    colour: step.path === step.current && colour === "orange" ? "blue" : colour,
    dash: own.shortcut ? "dashed" : colour === "vermilion" ? "dotted" : undefined,
    open: queued.filter((path) => path.side === step.side).map((path) => path.head),
  };
}

/** @type {(run: Run, labels: {node: number, arc: number | null}[], node: number) => number[]} */
function wayOn({ arcs }, labels, node) {
  const firstArcs = new Map(labels.map((label) => [label.node, label.arc]));
  const way = [];
  for (let arc = firstArcs.get(node); typeof arc === "number"; arc = firstArcs.get(node)) {
    way.push(arc);
    node = arcs[arc].tail + arcs[arc].head - node;
  }
  return way;
}

/**
 * A node's Dijkstra label during a run of preprocessing, and otherwise its π.
 * @type {(tape: Tape, node: number) => string}
 */
export function valueAt(tape, node) {
  if (tape.step.run !== undefined) return tape.read("label", tape.step.run, node)?.text ?? "";
  const pi = tape.read("pi", node);
  return pi ? `π ${pi}` : "";
}

/**
 * The longest text that each node will ever have, for which its label keeps room.
 * @param {Run} run
 */
export function longestValues({ nodes, steps }) {
  const longest = nodes.map(() => "");
  for (const [table, key, value] of steps.flatMap((step) => step.changes)) {
    if (table !== "pi" && table !== "label") continue;
    const node = Number(key.slice(key.lastIndexOf(":") + 1));
    const text = table === "label" ? value.text : `π ${value}`;
    if (text.length > longest[node].length) longest[node] = text;
  }
  return longest;
}
