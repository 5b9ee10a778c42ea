// What cost space shows at one step. A path is drawn at its c̄.

import { el } from "../../common/dom.js";
import { shortenedPath, vectorText } from "../../common/text.js";
import { extentsOf, goneLabels, heldExtents } from "../../plot/cost_marks.js";
import { CostPlot } from "../../plot/cost_plot.js";
import { describePath, REJECTIONS } from "../tape.js";

/** @import { FrontChange, Label, Mark, Scene } from "../../plot/types.js" */
/** @import { Stage } from "../stage.js" */
/** @import { Tape } from "../tape.js" */
/** @import { Frame, Run } from "../types.js" */

// Older pruned paths are left out, or a long run would draw thousands on every step.
const MOST_PRUNED_SHOWN = 60;
const MOST_POINTS_LABELLED = 10;

export class CostView extends CostPlot {
  /** @param {Stage} stage */
  constructor(stage) {
    const before = stage.before ?? [];
    super(stage, (frame) => sceneOf(frame, before));
    const { run } = stage.tape;
    const points = [...everyPoint(run), ...before.map((mark) => mark.point)];
    const needed = extentsOf(points, run.objectives.length);
    const earlier = /** @type {CostView | undefined} */ (stage.earlier?.named.get("costs"));
    const labels = (/** @type {Run | undefined} */ run) => String(run?.arcs.map((arc) => arc.label));
    const isEdited = labels(run) !== labels(stage.earlier?.tape.run);
    this.setAxes(run.objectives, isEdited ? heldExtents(earlier?.extents, needed) : needed);
    this.note.append(el("span", {}, `paths are drawn at ${run.hasEstimates ? "c̄" : "c"}`));
    this.tips = { ...run.help.marks, beta: run.help.symbols.β };
    if (run.objectives.length === 3) this.offerPairs(earlier?.pair);
    this.load();
  }
}

/**
 * The points of the whole run, so that the axes never move.
 * @param {Run} run
 */
function everyPoint(run) {
  /** @type {((number | null)[] | null)[]} */
  const points = run.paths.map((path) => path.point);
  for (const [table, key, value] of run.steps.flatMap((step) => step.changes)) {
    if (table === "point") points.push(value);
    if (table === "label" && key.endsWith(`:${key.startsWith("1") ? run.target : run.source}`))
      points.push(value.point);
  }
  return points;
}

/**
 * @param {Frame} frame
 * @param {FrontChange["before"]} before
 * @returns {Scene}
 */
function sceneOf({ tape, theme, picked }, before) {
  const { paths, lists } = tape.run;
  const marks = { ...marksOf(tape), before };
  const bound = tape.table("point").get("bound");
  /** A list of the path with this id, which is empty if there is none or it has no point. */
  const plotted = (/** @type {number | undefined} */ id) => {
    const path = paths[id ?? -1];
    return path?.point ? [{ ...path, point: path.point }] : [];
  };
  const front = [...marks.solution, ...marks.backward];
  const isCrowd = (/** @type {Mark[]} */ items) => items.length > MOST_POINTS_LABELLED;
  /** @type {(items: Mark[], style?: Partial<Label>) => Label[]} */
  const costs = (items, style) =>
    isCrowd(items) ? [] : items.map(({ id = -1, point }) => ({ point, text: paths[id].cost, ...style }));
  const [own, chosen] = [plotted(tape.step.path), plotted(picked?.path)];
  /** @type {Label[]} */
  const labels = [
    ...[...own, ...chosen].map(({ point, name, estimate }) => {
      const text = `${shortenedPath(name, 130, 12, theme)} ${estimate}`;
      return { point, text, brief: estimate, bold: true, ring: 24 };
    }),
    ...(bound && !bound.includes(null) ? [boundLabel(bound)] : []),
    ...costs(marks.wrong, { colour: "redText", bold: true }),
    ...costs(marks.replaced, { colour: "redText", struck: true }),
    ...costs(front),
    ...marks.extracted.map(({ point }) => ({ point, text: vectorText(point) })),
    ...marks.extreme,
    ...(isCrowd(before) ? [] : goneLabels(before)),
  ];
  /** @type {Scene["rings"]} */
  const rings = [];
  for (const { point } of chosen) rings.push({ point, colour: "picked", size: 25 });
  if (picked?.point) rings.push({ point: picked.point, colour: "picked", size: 25 });
  for (const { point } of own) rings.push({ point, colour: "current", size: 18 });
  return {
    marks,
    labels,
    rings,
    dominating: [...front, ...marks.wrong].map((mark) => mark.point),
    // T-MDA prunes what is past β in both costs, and T-BDA what is past it in either.
    bound: bound && { point: bound, cuts: lists === "nqp" ? "corner" : "strips" },
    arrow: defeat(tape),
    notice: tape.preprocessing && !marks.extreme.length && !before.length ? "The front will grow here." : "",
    hidesLabels: [front, marks.wrong, marks.replaced].some(isCrowd),
    hidesPoints: tape.table("pruned").size > MOST_PRUNED_SHOWN,
  };
}

/** @type {(point: number[]) => Label} */
const boundLabel = (point) => {
  return { point, text: `β = ${vectorText(point)}`, bold: true, always: true, ring: 17 };
};

/** @param {Tape} tape */
function marksOf(tape) {
  const { paths, objectives, source, target } = tape.run;
  /** @type {(ids: number[]) => Mark[]} */
  const items = (ids) =>
    ids.flatMap((id) => {
      const { point } = paths[id];
      return point ? { id, point, text: describePath(paths[id]) } : [];
    });
  const [wrong, pruned] = [tape.table("wrong"), tape.table("pruned")];
  const sortedIds = (/** @type {Map<number, unknown>} */ table) =>
    [...table.keys()].sort((a, b) => a - b);
  /** @type {number[]} */
  const front = tape.pathsIn("front").filter((id) => !wrong.has(id));
  const recent = sortedIds(pruned).slice(-MOST_PRUNED_SHOWN);
  const prunedBy = (/** @type {string} */ reason) =>
    items(recent.filter((id) => pruned.get(id) === reason));
  const winner = tape.step.kind === "Pruned" && tape.step.other;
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
    ideal: ideal ? [{ point: ideal, text: `ideal point ${vectorText(ideal)}` }] : [],
    // A path that is pruned at its node loses to a permanent one, which is otherwise not drawn.
    extracted: items(tape.pathsIn("permanent").filter((id) => id === winner)),
    solution: items(front.filter((id) => !paths[id].side)),
    backward: items(front.filter((id) => paths[id].side)),
    wrong: items(sortedIds(wrong)),
    queue: items(tape.pathsIn("queue")),
  };
}

/**
 * The arrow from this step's loser to what beat it, as two points, or null.
 * @param {Tape} tape
 */
function defeat(tape) {
  const { step, run } = tape;
  const [own, other] = [step.path, step.other].map((id) => run.paths[id ?? -1]?.point);
  if (!own) return null;
  if (step.kind === "SolutionFound") return other ? [other, own] : null;
  if (!REJECTIONS.includes(step.kind)) return null;
  if (other) return [own, other];
  // With no path to blame it was β, of which T-BDA uses one cost at a time.
  const bound = tape.table("point").get("bound");
  return [own, own.map((value, i) => Math.min(value, bound[i] ?? value))];
}
