// @ts-nocheck
// What cost space shows at one step, whatever the number of objectives. A path is drawn at its c̄.

import { describePath, REJECTIONS } from "../tape.js";

// In the order they are drawn. `glyph` stands for the symbol in the legend and the counters.
export const MARKS = {
  bound: { name: "pruned by β", glyph: "⊠", symbol: "square-x-open", colour: "vermilion", size: 8 },
  front: { name: "pruned by front", glyph: "×", symbol: "x-thin", colour: "vermilion", size: 7 },
  node: { name: "pruned at node", glyph: "+", symbol: "cross-thin", colour: "vermilion", size: 9 },
  nqp: { name: "in an NQP list", glyph: "○", symbol: "circle-open", colour: "blue", size: 8 },
  replaced: {
    name: "replaced",
    glyph: "⊗",
    symbol: "circle-x-open",
    colour: "vermilion",
    size: 13,
  },
  extreme: {
    name: "a Dijkstra run's path",
    glyph: "◇",
    symbol: "diamond-open",
    colour: "green",
    size: 10,
  },
  ideal: { name: "ideal", glyph: "★", symbol: "star", colour: "ink", size: 11 },
  solution: { name: "front", glyph: "◆", symbol: "diamond", colour: "green", size: 12 },
  backward: { name: "front, backward", glyph: "■", symbol: "square", colour: "green", size: 10 },
  wrong: {
    name: "dominated, but kept",
    glyph: "▲",
    symbol: "triangle-up",
    colour: "vermilion",
    size: 14,
  },
  queue: { name: "queued", glyph: "●", symbol: "circle", colour: "blue", size: 8 },
};
// Older pruned paths are left out, or a long run would draw thousands on every step.
const MOST_PRUNED_SHOWN = 60;

/** For each kind of mark, its items: {point, text} and, for a path, its `id`. */
export function costMarks(tape) {
  const { paths, objectives, source, target } = tape.run;
  const item = (id) => ({ id, point: paths[id].point, text: describePath(paths[id]) });
  const items = (ids) => ids.filter((id) => paths[id].point).map(item);
  const wrong = tape.table("wrong");
  const front = tape.pathsIn("front").filter((id) => !wrong.has(id));
  const pruned = tape.table("pruned");
  const recent = [...pruned.keys()].sort((a, b) => a - b).slice(-MOST_PRUNED_SHOWN);
  const prunedBy = (reason) => items(recent.filter((id) => pruned.get(id) === reason));
  const ideal = tape.table("point").get("ideal");
  const start = tape.step.side ? target : source;
  const runs = tape.preprocessing ? [...objectives.keys()] : [];
  return {
    bound: prunedBy("bound"),
    front: prunedBy("front"),
    node: prunedBy("node"),
    nqp: items(tape.pathsIn("nqp")),
    replaced: items(tape.pathsIn("replaced")),
    extreme: runs
      .filter((run) => tape.read("settled", run, start))
      .map((run) => tape.read("label", run, start)),
    ideal: ideal ? [{ point: ideal, text: `ideal point (${ideal.join(", ")})` }] : [],
    solution: items(front.filter((id) => !paths[id].side)),
    backward: items(front.filter((id) => paths[id].side)),
    wrong: items([...wrong.keys()].sort((a, b) => a - b)),
    queue: items(tape.pathsIn("queue")),
  };
}

/** The arrow from this step's loser to what beat it, as two points, or null. */
export function defeat(tape) {
  const { step, run } = tape;
  const [own, other] = [run.paths[step.path]?.point, run.paths[step.other]?.point];
  if (step.kind === "SolutionFound") return other ? [other, own] : null;
  if (!own || !REJECTIONS.includes(step.kind)) return null;
  if (other) return [own, other];
  // With no path to blame it was β, of which T-BDA uses one cost at a time.
  const bound = tape.table("point").get("bound");
  return [own, own.map((value, i) => Math.min(value, bound[i] ?? value))];
}

/** The [low, high] of each objective over the whole run, so that the axes never move. */
export function costExtents(run) {
  const start = (key) => (key.startsWith("1") ? run.target : run.source);
  const points = run.paths.map((path) => path.point);
  for (const [table, key, value] of run.steps.flatMap((step) => step.changes)) {
    if (table === "point") points.push(value);
    if (table === "label" && key.endsWith(`:${start(key)}`)) points.push(value.point);
  }
  return run.objectives.map((_, i) => {
    const values = points.map((point) => point?.[i] ?? null).filter((value) => value !== null);
    if (!values.length) return [0, 1];
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return low < high ? [low, high] : [Math.max(low - 1, 0), high + 1];
  });
}
