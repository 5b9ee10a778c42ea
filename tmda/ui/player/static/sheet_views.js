// The queue, the lists on the arcs, and the paths at the nodes. Preprocessing borrows all three.

const remark = (text) => ({ cells: [{ text, colour: "muted" }] });
const ofSearch = (title, { run, step }) =>
  run.bidirectional ? `${title}, ${step.side ? "backward" : "forward"}` : title;

/** The width of a column that holds `texts`, up to `most`. */
function columnWidth(texts, theme, most) {
  const widths = texts.map((text) => textWidth(text, 13 * theme.scale, theme));
  return Math.min(most, Math.ceil(Math.max(0, ...widths)) + 12 * theme.scale);
}

/** Rows that each start with a name, all of one width. `groups` are {name, cells} and a `node`. */
function namedRows(groups, theme, width) {
  const nameWidth = columnWidth(groups.map((group) => group.name), theme, width / 3);
  return groups.map(({ name, node, cells }) => {
    const pick = node === undefined ? {} : { pick: { node }, label: `Node ${name}` };
    return { cells: [{ text: name, width: nameWidth, colour: "muted", ...pick }, ...cells] };
  });
}

function pathCell(run, id, cost, style) {
  const path = run.paths[id];
  const name = path.name.length > 15 ? `…${[...path.name].slice(-11).join("")}` : path.name;
  const label = describePath(path);
  return { text: `${name} ${path[cost]}`, fill: "faint", pick: { path: id }, label, ...style };
}

const QUEUE_TAGS = { Inserted: "inserted", DecreasedKey: "decreaseKey", Promoted: "promoted" };

class QueueView extends SheetView {
  constructor(stage) {
    super(stage, "queue", "Queue");
  }

  rows({ tape, theme }) {
    if (tape.inDijkstra) return this.openLabels(tape, theme);
    const { step, run } = tape;
    setText(this.heading, ofSearch(step.side ? "Queue, by c̄₂ first" : `Queue, by ${run.queueOrder}`, tape));
    const entries = [];
    if (run.paths[step.current]?.side === step.side) {
      const dropped = step.line === "drop";
      const [tag, fill] = dropped ? ["dropped", "vermilion"] : ["extracted", "blue"];
      entries.push({ id: step.current, tag, fill, struck: dropped, marked: step.path === step.current });
    }
    const queued = tape.pathsIn("queue").filter((id) => run.paths[id].side === step.side);
    for (const id of queued) {
      const tag = id === step.path && QUEUE_TAGS[step.kind];
      entries.push(tag ? { id, tag, fill: "orange", marked: true } : { id });
      if (tag === "decreaseKey") entries.push({ id: step.other, tag: "displaced", struck: true });
    }

    const paths = entries.map(({ id }) => run.paths[id]);
    const share = this.width / 4;
    const node = columnWidth(["node", ...paths.map((path) => run.nodes[path.head].name)], theme, share * 0.7);
    const cost = columnWidth(["(00, 00)", ...paths.map((path) => path.estimate)], theme, share);
    const tag = columnWidth(["decreaseKey"], theme, share);
    const widths = [node, Math.max(this.width - node - 2 * cost - tag - 12, 30), cost, cost, tag];
    const cells = (texts, style) => texts.map((text, i) => ({ text, width: widths[i], ...style }));
    const rows = entries.map(({ id, tag: text = "", struck, fill, marked }, i) => {
      const { head, name, cost: c, estimate } = paths[i];
      return {
        cells: [
          ...cells([run.nodes[head].name, name, c, estimate], { struck, colour: struck ? "muted" : "ink" }),
          { text, width: tag, colour: "muted" },
        ],
        tight: true,
        fill,
        marked,
        pick: { path: id },
        label: `${describePath(paths[i])} ${text}`.trim(),
      };
    });
    const header = { cells: cells(["node", "path", "c", "c̄"], { colour: "muted" }), tight: true };
    return [header, ...rows, ...(queued.length ? [] : [remark("The queue is empty.")])];
  }

  openLabels(tape, theme) {
    const { step, run } = tape;
    setText(this.heading, "Queue of Dijkstra's algorithm");
    const order = (a, b) => a.key.map((value, i) => value - b.key[i]).find(Boolean);
    const labels = tape.labels().filter(({ settled, node }) => !settled || node === step.node);
    const groups = labels.sort(order).map(({ node, text, settled }) => {
      const marked = node === step.node;
      const cells = [{ text, fill: marked ? "orange" : "faint", marked }];
      if (marked) cells.push({ text: settled ? "settled" : "new label", colour: "muted" });
      return { name: run.nodes[node].name, node, cells };
    });
    return groups.length ? namedRows(groups, theme, this.width) : [remark("No node is open.")];
  }
}

const LIST_TAGS = {
  Appended: "appended",
  Prepended: "prepended",
  CandidateFound: "candidate",
  Promoted: "promoted",
  Pruned: "removed",
};

class ListsView extends SheetView {
  constructor(stage) {
    super(stage, "lists", "Lists");
  }

  rows({ tape, theme }) {
    const kinds = {
      nqp: ["NQP lists, with c̄", () => this.nqpLists(tape), "Every NQP list is empty."],
      pointers: ["lastProcessedPath pointers", () => this.pointers(tape), "No path is permanent yet."],
      lazy: ["Paths per node in the queue, with c̄", () => this.crowding(tape), "The queue is empty."],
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
      if (marked) cells.push({ text: step.line === "skip" ? "moved" : "candidate", colour: "muted" });
      return [{ name, cells }];
    });
  }

  crowding(tape) {
    const { step, run } = tape;
    return grouped(tape.pathsIn("queue"), (id) => run.paths[id].head).map(([node, ids]) => ({
      name: run.nodes[node].name,
      node,
      cells: ids.map((id) => pathCell(run, id, "estimate", id === step.path && { fill: "orange", marked: true })),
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

class PermanentView extends SheetView {
  constructor(stage) {
    super(stage, "permanent", "Permanent paths");
  }

  rows({ tape, theme }) {
    const titles = { nqp: "Permanent paths, with c", pointers: "γ* and permanent paths" };
    const title = tape.inDijkstra ? "π and nadir points" : (titles[tape.run.lists] ?? "γ* per node");
    setText(this.heading, ofSearch(title, tape));
    const groups = tape.inDijkstra ? this.guidance(tape) : this.paths(tape);
    const empty = tape.inDijkstra ? "They follow from the runs." : "Nothing is extracted yet.";
    return groups.length ? namedRows(groups, theme, this.width) : [remark(empty)];
  }

  guidance(tape) {
    return tape.run.nodes.flatMap(({ name }, node) => {
      const [pi, nadir] = [tape.read("pi", node), tape.read("nadir", node)];
      const cells = [{ text: `π ${pi}`, fill: "blue" }, { text: nadir ? `nadir ${nadir}` : "no way" }];
      return pi ? [{ name, node, cells }] : [];
    });
  }

  /** The front is the target's row, and replaced shortcuts stay in it, struck out. */
  paths(tape) {
    const { step, run } = tape;
    const finished = step.kind === "Finished";
    const kept = ["permanent", "replaced", "front"].flatMap((place) => tape.pathsIn(place));
    const places = tape.table("place");
    const end = (id) => (finished && places.get(id)[0] === "front" ? run.target : run.paths[id].head);
    const own = kept.filter((id) => run.paths[id].side === step.side || end(id) !== run.paths[id].head);
    const byNode = Map.groupBy(own.sort((a, b) => run.paths[a].rank - run.paths[b].rank), end);
    const cell = (id) => {
      const [place] = places.get(id);
      const marked = id === step.path && ["MadePermanent", "SolutionFound"].includes(step.kind);
      const struck = place === "replaced";
      const fill = struck || tape.table("wrong").has(id) ? "vermilion" : place === "front" ? "green" : marked ? "orange" : "faint";
      return pathCell(run, id, "cost", { fill, struck, marked, bold: marked });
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

/** [key, items] pairs, in order of their numeric keys. */
const grouped = (items, keyOf) => [...Map.groupBy(items, keyOf)].sort((a, b) => a[0] - b[0]);
