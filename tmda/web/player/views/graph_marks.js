// What the graph shows of one step: the arcs that are lit, and the text beside each node.

import { REJECTIONS } from "../tape.js";

/** @import { Tape } from "../tape.js" */
/** @import { Run } from "../types.js" */

/**
 * @typedef {object} Lit
 * @property {number[]} path The arcs of the step's path.
 * @property {number[]} tree The other arcs of the Dijkstra tree.
 * @property {number[]} shortcut The arcs by which a shortcut goes on from the extracted path.
 * @property {number[]} front The arcs of the front's paths, once the run is over.
 * @property {number[]} queued The nodes that have a path in the queue.
 * @property {number} [crossed] The last arc of a path that is pruned.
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
  const unlit = { path: [], tree: [], shortcut: [], front: [] };
  if (tape.preprocessing) {
    const labels = tape.labels();
    const path = wayOn(run, labels, step.node ?? -1);
    const arcs = labels.flatMap((label) => label.arc ?? []);
    const tree = arcs.length <= MOST_TREE_ARCS ? arcs.filter((arc) => !path.includes(arc)) : [];
    const queued = labels.filter((label) => !label.settled).map((label) => label.node);
    return { ...unlit, path, tree, queued };
  }
  const queued = tape.queued().map((id) => paths[id].head);
  const own = paths[step.path ?? -1];
  if (!own) {
    const front = new Set(tape.pathsIn("front").flatMap((id) => paths[id].arcs));
    return { ...unlit, front: [...front], queued };
  }
  // A shortcut that is offered goes on from the path that was just extracted.
  const isOffered = own.shortcut && ["SolutionFound", "ShortcutRejected"].includes(step.kind);
  const shortcut = isOffered ? own.arcs.slice(paths[step.current ?? -1]?.arcs.length) : [];
  const crossed = REJECTIONS.includes(step.kind) ? own.arcs.at(-1) : undefined;
  return { ...unlit, path: own.arcs, shortcut, queued, crossed };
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
  return pi ? `π = ${pi}` : "";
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
    const text = table === "label" ? value.text : `π = ${value}`;
    if (text.length > longest[node].length) longest[node] = text;
  }
  return longest;
}
