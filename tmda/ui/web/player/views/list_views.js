// @ts-nocheck
// The lists on the arcs and the paths at the nodes. Preprocessing borrows both views.

import { setText } from "../../common/dom.js";
import { stepColour } from "../tape.js";
import { SheetView } from "./sheet.js";
import { grouped, namedRows, ofSearch, pathCell, remark } from "./sheet_rows.js";

const LIST_TAGS = {
  Appended: "appended",
  Prepended: "prepended",
  CandidateFound: "candidate",
  Promoted: "promoted",
  Pruned: "removed",
};

export class ListsView extends SheetView {
  constructor(stage) {
    super(stage, "lists", "Lists");
  }

  rows({ tape, theme }) {
    const kinds = {
      nqp: ["NQP lists, with c̄", () => this.nqpLists(tape), "Every NQP list is empty."],
      pointers: [
        "lastProcessedPath pointers",
        () => this.pointers(tape),
        "No path is permanent yet.",
      ],
      lazy: [
        "Paths per node in the queue, with c̄",
        () => this.crowding(tape),
        "The queue is empty.",
      ],
      runs: ["Dijkstra labels, one per run", () => this.runs(tape)],
    };
    const [title, groups, empty] = kinds[tape.inDijkstra ? "runs" : (tape.run.lists ?? "lazy")];
    setText(this.heading, ofSearch(title, tape));
    const rows = namedRows(groups(), theme, this.width);
    return rows.length ? rows : [remark(empty)];
  }

  nqpLists(tape) {
    const { step, run } = tape;
    const leaving = step.kind === "Promoted" || step.line === "skip";
    const ids = [...(leaving ? [step.path] : []), ...tape.pathsIn("nqp")];
    const cells = (id) => {
      const tag = id === step.path && LIST_TAGS[step.kind];
      if (!tag) return [pathCell(run, id, "estimate")];
      const style = { fill: stepColour(step), struck: step.kind === "Pruned", marked: true };
      return [pathCell(run, id, "estimate", style), { text: tag, colour: "muted" }];
    };
    return grouped(ids, (id) => run.paths[id].arcs.at(-1)).map(([arc, list]) => ({
      name: run.arcs[arc].name,
      cells: list.flatMap(cells),
    }));
  }

  /** For each arc, its tail's permanent paths with the pointer among them. */
  pointers(tape) {
    const { step, run } = tape;
    const own = tape.pathsIn("permanent").filter((id) => run.paths[id].side === step.side);
    const permanent = Map.groupBy(own, (id) => run.paths[id].head);
    const active = ["skip", "candidate"].includes(step.line) && run.paths[step.path].arcs.at(-1);
    return run.arcs.flatMap(({ tail, head, name }, arc) => {
      const list = permanent.get(step.side ? head : tail);
      if (!list) return [];
      const [at, marked] = [tape.read("pointer", arc) ?? 0, arc === active];
      const passed = at > 1 ? [{ text: `${at} passed`, colour: "muted" }] : [];
      const cells = [
        ...(at === 1 ? [pathCell(run, list[0], "cost", { fill: null, colour: "muted" })] : passed),
        { text: "►", bold: true, marked, fill: marked && "orange" },
        ...list.slice(at, at + 1).map((id) => pathCell(run, id, "cost")),
      ];
      if (list.length > at + 1) cells.push({ text: `+${list.length - at - 1}`, colour: "muted" });
      if (list.length === at) cells.push({ text: "end", colour: "muted" });
      if (marked)
        cells.push({ text: step.line === "skip" ? "moved" : "candidate", colour: "muted" });
      return [{ name, cells }];
    });
  }

  crowding(tape) {
    const { step, run } = tape;
    return grouped(tape.pathsIn("queue"), (id) => run.paths[id].head).map(([node, ids]) => ({
      name: run.nodes[node].name,
      node,
      cells: ids.map((id) =>
        pathCell(run, id, "estimate", id === step.path && { fill: "orange", marked: true }),
      ),
    }));
  }

  runs(tape) {
    const { step, run } = tape;
    return run.nodes.flatMap(({ name }, node) => {
      const cells = [...run.objectives.keys()].flatMap((i) => {
        const marked = node === step.node && i === step.run;
        const fill = marked ? "orange" : tape.read("settled", i, node) && "faint";
        const label = tape.read("label", i, node);
        return label ? [{ text: label.text, fill, marked }] : [];
      });
      return cells.length ? [{ name, node, cells }] : [];
    });
  }
}

export class PermanentView extends SheetView {
  constructor(stage) {
    super(stage, "permanent", "Permanent paths");
  }

  rows({ tape, theme }) {
    const titles = { nqp: "Permanent paths, with c", pointers: "γ* and permanent paths" };
    const title = tape.inDijkstra
      ? "π and nadir points"
      : (titles[tape.run.lists] ?? "γ* per node");
    setText(this.heading, ofSearch(title, tape));
    const groups = tape.inDijkstra ? this.guidance(tape) : this.paths(tape);
    const empty = tape.inDijkstra ? "They follow from the runs." : "Nothing is extracted yet.";
    return groups.length ? namedRows(groups, theme, this.width) : [remark(empty)];
  }

  guidance(tape) {
    return tape.run.nodes.flatMap(({ name }, node) => {
      const [pi, nadir] = [tape.read("pi", node), tape.read("nadir", node)];
      const cells = [
        { text: `π ${pi}`, fill: "blue" },
        { text: nadir ? `nadir ${nadir}` : "no way" },
      ];
      return pi ? [{ name, node, cells }] : [];
    });
  }

  /** The front is the target's row, and replaced shortcuts stay in it, struck out. */
  paths(tape) {
    const { step, run } = tape;
    const finished = step.kind === "Finished";
    const kept = ["permanent", "replaced", "front"].flatMap((place) => tape.pathsIn(place));
    const places = tape.table("place");
    const end = (id) =>
      finished && places.get(id)[0] === "front" ? run.target : run.paths[id].head;
    const own = kept.filter(
      (id) => run.paths[id].side === step.side || end(id) !== run.paths[id].head,
    );
    const byNode = Map.groupBy(
      own.sort((a, b) => run.paths[a].rank - run.paths[b].rank),
      end,
    );
    const cell = (id) => {
      const [place] = places.get(id);
      const marked = id === step.path && ["MadePermanent", "SolutionFound"].includes(step.kind);
      const struck = place === "replaced";
      const fill =
        struck || tape.table("wrong").has(id)
          ? "vermilion"
          : place === "front"
            ? "green"
            : marked
              ? "orange"
              : "faint";
      const chip = pathCell(run, id, "cost", { fill, struck, marked, bold: marked });
      return tape.table("wrong").has(id) ? { ...chip, text: `${chip.text} dominated` } : chip;
    };
    return run.nodes.flatMap(({ name }, node) => {
      const gamma = tape.read("gamma", node);
      const marked = step.kind === "GammaSet" && node === step.node;
      const cells = [
        ...(gamma ? [{ text: `γ* ${gamma}`, bold: true, marked, fill: marked && "orange" }] : []),
        ...(byNode.get(node) ?? []).map(cell),
      ];
      return cells.length ? [{ name, node, cells }] : [];
    });
  }
}
