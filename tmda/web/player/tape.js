// A recorded run, wound to any step. types.d.ts describes the tables.

import { groupBy } from "../common/groups.js";

/** @import { DijkstraLabel, Path, Pick, Run } from "./types.js" */
/** @typedef {[table: string, key: string | number, value: unknown]} Change */

export class Tape {
  position = 0;
  /** @type {Record<string, Map<any, any>>} */
  tables = {};
  /** @type {Change[][]} For each step up to this one, the changes that take it back. */
  undo = [];
  /** @type {Map<string, number[]> | null} */
  placed = null;

  /** @param {Run} run */
  constructor(run) {
    this.run = run;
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

  /** The step's line of pseudocode with the title of its block, if the step has a line. */
  get litLine() {
    const lit = this.run.code.flatMap(({ title, lines }) =>
      lines.filter(({ keys }) => keys.includes(this.step.line)).map((line) => ({ title, ...line })),
    );
    return lit.at(0);
  }

  /** @param {string} name */
  table(name) {
    return (this.tables[name] ??= new Map());
  }

  /**
   * A value of the search that made this step, such as read("gamma", node).
   * @param {string} name
   * @param {number[]} key
   */
  read(name, ...key) {
    return this.table(name).get([this.step.side, ...key].join(":"));
  }

  /** @param {number} position */
  seek(position) {
    while (this.position < position) {
      const { changes } = this.run.steps[++this.position];
      this.undo.push(changes.map((change) => this.change(change)).reverse());
    }
    for (; this.position > position; this.position--) {
      for (const change of this.undo.pop() ?? []) this.change(change);
    }
    this.placed = null;
  }

  /**
   * Makes one change, and returns the change that undoes it.
   * @type {(change: Change) => Change}
   */
  change([name, key, value]) {
    const table = this.table(name);
    const before = table.get(key) ?? null;
    if (value === null) table.delete(key);
    else table.set(key, value);
    return [name, key, before];
  }

  /**
   * The paths in "queue", "nqp", "permanent", "front", "replaced" or "merged", in order.
   * @param {string} place
   */
  pathsIn(place) {
    const places = this.table("place");
    this.placed ??= groupBy(places.keys(), (id) => places.get(id)[0]);
    const order = (/** @type {number} */ id) =>
      place === "queue" ? this.run.paths[id].rank : places.get(id)[1];
    return (this.placed.get(place) ?? []).sort((a, b) => order(a) - order(b));
  }

  /** The queue of one search, which is usually the one that made this step. */
  queued(side = this.step.side) {
    return this.pathsIn("queue").filter((id) => this.run.paths[id].side === side);
  }

  /**
   * The current Dijkstra run's labels.
   * @returns {(DijkstraLabel & {node: number, settled?: boolean})[]}
   */
  labels() {
    const { run = -1 } = this.step;
    return this.run.nodes.flatMap((_, node) => {
      const label = this.read("label", run, node);
      return label ? [{ ...label, node, settled: this.read("settled", run, node) }] : [];
    });
  }
}

export const REJECTIONS = ["Pruned", "ShortcutRejected", "MergedAway", "Stopped"];

/** @type {(a?: Pick | null, b?: Pick | null) => boolean} */
export const samePick = (a, b) => Boolean(a && b && a.path === b.path && a.node === b.node);

/** @param {Path} path */
export function describePath({ name, cost, estimate }) {
  return cost === estimate ? `${name}: c = ${cost}` : `${name}: c = ${cost}, c̄ = ${estimate}`;
}
