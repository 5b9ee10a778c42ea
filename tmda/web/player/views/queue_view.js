// The queue. During preprocessing it is that of Dijkstra's algorithm.

import { setText } from "../../common/dom.js";
import { describePath } from "../tape.js";
import { SheetView } from "./sheet.js";
import { columnWidth, namedRows, ofSearch, remark } from "./sheet_rows.js";

/** @import { Stage } from "../stage.js" */
/** @import { Tape } from "../tape.js" */
/** @import { DijkstraLabel, Frame, Run } from "../types.js" */
/** @import { Cell, Row } from "./sheet.js" */

/** @type {Record<string, string>} */
const QUEUE_TAGS = { Inserted: "inserted", DecreasedKey: "decreaseKey", Promoted: "promoted" };
const END = "ends at";
// The lines of pseudocode that take a path out of the middle of the queue.
const REMOVALS = ["displace", "filter"];

export class QueueView extends SheetView {
  /** @param {Stage} stage */
  constructor(stage) {
    super(stage, "queue");
    this.lines = mostLines(stage.tape.run);
  }

  /** @type {(frame: Frame) => Row[]} */
  rows(frame) {
    const { tape } = frame;
    if (tape.inDijkstra) return this.openLabels(frame);
    const { step, run } = tape;
    const title = step.side ? "Queue, by c̄₂ first" : `Queue, by ${run.queueOrder}`;
    setText(this.title, ofSearch(title, tape));
    const queued = tape.queued();
    const entries = entriesOf(tape, queued).map(({ id, tag = "", ...style }) => {
      const path = run.paths[id];
      const { name, head, cost, estimate } = path;
      /** @type {Record<string, string>} */
      const texts = { path: name, [END]: run.nodes[head].name, c: cost, c̄: estimate, tag };
      return { texts, pick: { path: id }, label: `${describePath(path)} ${tag}`.trim(), ...style };
    });
    const columns = this.columns(
      entries.map(({ texts }) => texts),
      frame,
    );
    const headings = columns.map(([name, width]) => {
      return { text: name === "tag" ? "" : name, width, muted: true, tip: run.help.symbols[name] };
    });
    const hasTags = columns.some(([name]) => name === "tag");
    const head = entries.findIndex(({ pick }) => pick.path === queued[0]);
    const rows = entries.map(({ texts, struck, ...row }, i) => {
      /** @type {Cell[]} */
      const cells = columns.map(([name, width]) => ({
        [name === "path" ? "path" : "text"]: texts[name],
        width,
        struck: struck && name !== "tag",
        muted: struck || name === "tag",
      }));
      // Without its tag, the extracted path would seem to be still in the queue.
      if (texts.tag === "extracted" && !hasTags) cells.push({ text: texts.tag, muted: true });
      return { ...row, cells, tight: true, isEntry: true, pinned: i <= head };
    });
    const empty = queued.length ? [] : [remark("The queue is empty.")];
    return [{ cells: headings, tight: true, pinned: true }, ...rows, ...empty];
  }

  /**
   * Each column's name and width. The others give way, the least needed first, until a path has
   * room for its last node.
   * @param {Record<string, string>[]} entries
   * @param {Frame} frame
   */
  columns(entries, { tape: { run }, theme }) {
    /** @type {(name: string, least: string) => [string, number]} */
    const column = (name, least) => [
      name,
      columnWidth([least, ...entries.map((e) => e[name])], theme),
    ];
    const widths = new Map([
      column("path", "path"),
      column(END, END),
      column("c", "(00, 00)"),
      column("c̄", "(00, 00)"),
      column("tag", "decreaseKey"),
    ]);
    if (!run.hasEstimates) widths.delete("c̄");
    const whole = widths.get("path") ?? 0;
    const ends = columnWidth(
      entries.map((texts) => `…→${texts[END]}`),
      theme,
    );
    widths.set("path", 0);
    if (entries.every(({ tag }) => !tag)) widths.delete("tag");
    const room = () => [...widths.values()].reduce((left, width) => left - width, this.width - 12);
    if (room() < whole) widths.delete(END);
    for (const name of [run.queueOrder === "c" ? "c̄" : "c", "tag"])
      if (room() < Math.min(whole, ends)) widths.delete(name);
    widths.set("path", Math.max(30, Math.min(room(), Math.max(whole, 110 * theme.scale))));
    return [...widths];
  }

  /** @param {Frame} frame */
  openLabels({ tape, theme }) {
    const { step, run } = tape;
    setText(this.title, "Queue of Dijkstra's algorithm");
    /** @type {(a: DijkstraLabel, b: DijkstraLabel) => number} */
    const order = (a, b) => a.key.map((value, i) => value - b.key[i]).find(Boolean) ?? 0;
    const labels = tape.labels().filter(({ settled, node }) => !settled || node === step.node);
    const groups = labels.sort(order).map(({ node, text, settled }) => {
      const marked = node === step.node;
      /** @type {Cell[]} */
      const cells = [{ text, fill: marked ? "current" : "queued", marked }];
      if (marked) cells.push({ text: settled ? "final" : "new label", muted: true });
      return { name: run.nodes[node].name, node, cells };
    });
    const head = labels.findIndex(({ settled }) => !settled);
    const rows = namedRows(groups, theme, this.width);
    if (!rows.length) return [remark("The queue is empty.")];
    return rows.map((row, i) => ({ ...row, pinned: i <= head }));
  }
}

/**
 * The most lines that the view has at any step.
 * @param {Run} run
 */
function mostLines({ steps, paths }) {
  const queues = [new Set(), new Set()]; // by side
  /** The nodes that a run of Dijkstra's algorithm has reached and not settled. */
  const open = new Set();
  // The headings and the extracted path, and then the paths or the remark that there are none.
  let most = 3;
  for (const { changes, side, kind, line } of steps) {
    for (const [table, key, value] of changes) {
      if (table === "label") open.add(key);
      if (table === "settled") open.delete(key);
      if (table !== "place") continue;
      if (value?.[0] === "queue") queues[paths[key].side].add(key);
      else queues[paths[key].side].delete(key);
    }
    const struck = kind === "DecreasedKey" || REMOVALS.includes(line) ? 1 : 0;
    most = Math.max(most, 1 + open.size, 2 + queues[side].size + struck);
  }
  return most;
}

/**
 * The path that was extracted last, and then the queue with what this step did to it.
 * @param {Tape} tape
 * @param {number[]} queued
 */
function entriesOf({ step, run }, queued) {
  /** @type {(Cell & {id: number, tag?: string})[]} */
  const entries = [];
  const current = step.current ?? -1;
  if (run.paths[current]?.side === step.side) {
    const struck = step.line === "drop";
    const [tag, marked] = [struck ? "dropped" : "extracted", step.path === current];
    entries.push({ id: current, tag, fill: marked ? "current" : "faint", struck, marked });
  }
  for (const id of queued) {
    const tag = id === step.path && QUEUE_TAGS[step.kind];
    const marked = id === step.path;
    entries.push({ id, tag: tag || "", fill: marked ? "current" : "queued", marked });
    if (tag === "decreaseKey")
      entries.push({ id: step.other ?? id, tag: "displaced", struck: true, marked: true });
  }
  if (REMOVALS.includes(step.line))
    entries.push({ id: step.path ?? -1, tag: "removed", fill: "current", struck: true, marked: true });
  return entries;
}
