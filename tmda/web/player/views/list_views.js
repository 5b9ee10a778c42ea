// The lists on the arcs and the paths at the nodes. Preprocessing borrows both views.

import { setText } from "../../common/dom.js";
import { groupBy } from "../../common/groups.js";
import { SheetView } from "./sheet.js";
import { grouped, namedRows, ofSearch, pathCell, remark } from "./sheet_rows.js";

/** @import { Tape } from "../tape.js" */
/** @import { Frame } from "../types.js" */
/** @import { Cell, Row } from "./sheet.js" */
/** @import { Group } from "./sheet_rows.js" */

/** @type {Record<string, string>} */
const LIST_TAGS = {
  Appended: "appended",
  Prepended: "prepended",
  CandidateFound: "candidate",
  Promoted: "promoted",
  Pruned: "removed",
};
const NONE_PERMANENT = "No path is permanent yet.";
const LISTS = {
  nqp: { title: "NQP lists, with c̄", groupsOf: nqpLists, empty: "Every NQP list is empty." },
  pointers: { title: "lastProcessedPath pointers", groupsOf: pointers, empty: NONE_PERMANENT },
  lazy: {
    title: "Paths per node in the queue, with c̄",
    groupsOf: crowding,
    empty: "The queue is empty.",
  },
  merged: { title: "Paths per node in the queue", groupsOf: crowding, empty: "The queue is empty." },
  runs: { title: "Dijkstra labels, one per run", groupsOf: dijkstraLabels, empty: "" },
};
const EXTRACTED = { groupsOf: permanentPaths, empty: "Nothing is extracted yet." };
const PERMANENT = {
  nqp: { ...EXTRACTED, title: "Permanent paths, with c" },
  pointers: { ...EXTRACTED, title: "γ* and permanent paths" },
  lazy: { ...EXTRACTED, title: "γ* per node" },
  merged: { ...EXTRACTED, title: "Permanent paths, with c" },
  runs: { title: "π and {worst} points", groupsOf: guidance, empty: "They follow from the runs." },
};

export class ListView extends SheetView {
  /** @type {(frame: Frame) => Row[]} */
  rows({ tape, theme }) {
    const contents = this.name === "permanent" ? PERMANENT : LISTS;
    const { title, groupsOf, empty } = contents[tape.inDijkstra ? "runs" : tape.run.lists];
    setText(this.title, ofSearch(title.replace("{worst}", tape.run.worstPoint), tape));
    const rows = namedRows(groupsOf(tape), theme, this.width);
    return rows.length ? rows : [remark(empty)];
  }
}

/** @type {(tape: Tape) => Group[]} */
function nqpLists(tape) {
  const { step, run } = tape;
  const leaving = step.kind === "Promoted" || step.line === "skip";
  const ids = [...(leaving ? [step.path ?? -1] : []), ...tape.pathsIn("nqp")];
  /** @type {(id: number) => Cell[]} */
  const cells = (id) => {
    const tag = id === step.path && LIST_TAGS[step.kind];
    if (!tag) return [pathCell(run, id, "estimate", { fill: "waiting" })];
    /** @type {Cell} */
    const style = { fill: "current", struck: step.kind === "Pruned", marked: true };
    return [pathCell(run, id, "estimate", style), { text: tag, muted: true }];
  };
  return grouped(ids, (id) => run.paths[id].arcs.at(-1) ?? -1).map(([arc, list]) => ({
    name: run.arcs[arc].name,
    cells: list.flatMap(cells),
  }));
}

/**
 * For each arc, its tail's permanent paths with the pointer among them.
 * @type {(tape: Tape) => Group[]}
 */
function pointers(tape) {
  const { step, run } = tape;
  const tips = run.help.pointers;
  const own = tape.pathsIn("permanent").filter((id) => run.paths[id].side === step.side);
  const permanent = groupBy(own, (id) => run.paths[id].head);
  const isActive = ["skip", "candidate"].includes(step.line);
  const active = isActive && run.paths[step.path ?? -1].arcs.at(-1);
  return run.arcs.flatMap(({ tail, head, name }, arc) => {
    const list = permanent.get(step.side ? head : tail);
    if (!list) return [];
    const [at, marked] = [tape.read("pointer", arc) ?? 0, arc === active];
    /** @type {Cell[]} */
    const cells = [];
    if (at === 1) cells.push(pathCell(run, list[0], "cost", { fill: false, muted: true }));
    if (at > 1) cells.push({ text: `${at} passed`, muted: true, tip: tips.passed });
    cells.push({ text: "►", marked, fill: marked && "current", tip: run.help.symbols["►"] });
    const more = list.length - at - 1;
    cells.push(
      more < 0 ? { text: "end", muted: true, tip: tips.end } : pathCell(run, list[at], "cost"),
    );
    if (more > 0) cells.push({ text: `+${more} more`, muted: true, tip: tips.more });
    if (marked) cells.push({ text: step.line === "skip" ? "moved" : "candidate", muted: true });
    return [{ name, cells }];
  });
}

/** @type {(tape: Tape) => Group[]} */
function crowding(tape) {
  const { step, run } = tape;
  return grouped(tape.pathsIn("queue"), (id) => run.paths[id].head).map(([node, ids]) => ({
    name: run.nodes[node].name,
    node,
    cells: ids.map((id) =>
      pathCell(run, id, "estimate", id === step.path ? { fill: "current", marked: true } : { fill: "queued" }),
    ),
  }));
}

/** @type {(tape: Tape) => Group[]} */
function dijkstraLabels(tape) {
  const { step, run } = tape;
  return run.nodes.flatMap(({ name }, node) => {
    /** @type {Cell[]} */
    const cells = [...run.objectives.keys()].flatMap((i) => {
      const marked = node === step.node && i === step.run;
      const fill = marked ? "current" : tape.read("settled", i, node) && "faint";
      const label = tape.read("label", i, node);
      return label ? [{ text: label.text, fill, marked }] : [];
    });
    return cells.length ? [{ name, node, cells }] : [];
  });
}

/** @type {(tape: Tape) => Group[]} */
function guidance(tape) {
  const { nodes, worstPoint, help } = tape.run;
  return nodes.flatMap(({ name }, node) => {
    const [pi, worst] = [tape.read("pi", node), tape.read("nadir", node)];
    /** @type {Cell[]} */
    const cells = [
      { text: `π = ${pi}`, fill: "faint", tip: help.symbols.π },
      worst
        ? { text: `${worstPoint} = ${worst}`, tip: help.symbols[worstPoint] }
        : { text: "no way" },
    ];
    return pi ? [{ name, node, cells }] : [];
  });
}

/**
 * The front is the target's row, and replaced shortcuts stay in it, struck out.
 * @type {(tape: Tape) => Group[]}
 */
function permanentPaths(tape) {
  const { step, run } = tape;
  const { paths } = run;
  const kept = ["permanent", "replaced", "front"].flatMap((place) => tape.pathsIn(place));
  const placeOf = (/** @type {number} */ id) => tape.table("place").get(id)[0];
  const end = (/** @type {number} */ id) =>
    step.kind === "Finished" && placeOf(id) === "front" ? run.target : paths[id].head;
  const own = kept.filter((id) => paths[id].side === step.side || end(id) !== paths[id].head);
  const byNode = groupBy(
    own.sort((a, b) => paths[a].rank - paths[b].rank),
    end,
  );
  /** @type {(id: number) => Cell} */
  const cell = (id) => {
    const marked = id === step.path && ["MadePermanent", "SolutionFound"].includes(step.kind);
    const [struck, isWrong] = [placeOf(id) === "replaced", tape.table("wrong").has(id)];
    const usual = placeOf(id) === "front" ? "front" : "faint";
    const fill = marked ? "current" : struck || isWrong ? "pruned" : usual;
    const text = isWrong ? `${paths[id].cost} dominated` : paths[id].cost;
    return pathCell(run, id, "cost", { text, fill, struck, marked, bold: marked });
  };
  return run.nodes.flatMap(({ name }, node) => {
    const cells = (byNode.get(node) ?? []).map(cell);
    const gamma = tape.read("gamma", node);
    const marked = step.kind === "GammaSet" && node === step.node;
    const tip = run.help.symbols["γ*"];
    if (gamma)
      cells.unshift({ text: `γ* = ${gamma}`, bold: true, marked, fill: marked && "current", tip });
    return cells.length ? [{ name, node, cells }] : [];
  });
}
