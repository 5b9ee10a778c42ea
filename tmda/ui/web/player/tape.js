// @ts-nocheck
// A recorded run, wound to any step. types.d.ts describes the tables.

export class Tape {
  /** @param {import("./types.js").Run} run */
  constructor(run) {
    this.run = run;
    this.position = 0;
    this.tables = {};
    this.undo = [];
    this.searchStart = run.steps.findIndex((step) => step.line === "start");
  }

  get step() {
    return this.run.steps[this.position];
  }

  get preprocessing() {
    return this.position < this.searchStart;
  }

  /** Whether the lists show preprocessing. Before the first step they show what is to come. */
  get inDijkstra() {
    return this.preprocessing && this.position > 0;
  }

  table(name) {
    return (this.tables[name] ??= new Map());
  }

  /** A value of the search that made this step, such as read("gamma", node). */
  read(name, ...key) {
    return this.table(name).get([this.step.side, ...key].join(":"));
  }

  seek(position) {
    while (this.position < position) {
      const { changes } = this.run.steps[++this.position];
      this.undo.push(changes.map((change) => this.change(change)).reverse());
    }
    for (; this.position > position; this.position--) {
      for (const change of this.undo.pop()) this.change(change);
    }
    this.placed = null;
  }

  /** Makes one change, and returns the change that undoes it. */
  change([name, key, value]) {
    const table = this.table(name);
    const before = table.get(key) ?? null;
    if (value === null) table.delete(key);
    else table.set(key, value);
    return [name, key, before];
  }

  /** The paths in "queue", "nqp", "permanent", "front", "replaced" or "merged", in order. */
  pathsIn(place) {
    const places = this.table("place");
    this.placed ??= Map.groupBy(places.keys(), (id) => places.get(id)[0]);
    const order = (id) => (place === "queue" ? this.run.paths[id].rank : places.get(id)[1]);
    return (this.placed.get(place) ?? []).sort((a, b) => order(a) - order(b));
  }

  /** The current Dijkstra run's labels. */
  labels() {
    const { run } = this.step;
    return this.run.nodes.flatMap((_, node) => {
      const label = this.read("label", run, node);
      return label ? [{ ...label, node, settled: this.read("settled", run, node) }] : [];
    });
  }
}

export const REJECTIONS = ["Pruned", "ShortcutRejected", "MergedAway", "Stopped"];

/** The colour in which every view shows this step's path. */
export function stepColour({ kind }) {
  if (kind === "SolutionFound" || kind === "Finished") return "green";
  return REJECTIONS.includes(kind) ? "vermilion" : "orange";
}

export const samePick = (a, b) => Boolean(a && b) && a.path === b.path && a.node === b.node;

export function describePath({ name, cost, estimate }) {
  return cost === estimate ? `${name}: c = ${cost}` : `${name}: c = ${cost}, c̄ = ${estimate}`;
}
