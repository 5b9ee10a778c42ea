// @ts-nocheck
// The queue. During preprocessing it is that of Dijkstra's algorithm.

import { setText } from "../../common/dom.js";
import { clamp } from "../../common/numbers.js";
import { describePath } from "../tape.js";
import { SheetView } from "./sheet.js";
import { columnWidth, namedRows, ofSearch, remark } from "./sheet_rows.js";

const QUEUE_TAGS = { Inserted: "inserted", DecreasedKey: "decreaseKey", Promoted: "promoted" };

export class QueueView extends SheetView {
  constructor(stage) {
    super(stage, "queue", "Queue");
  }

  rows({ tape, theme }) {
    if (tape.inDijkstra) return this.openLabels(tape, theme);
    const { step, run } = tape;
    setText(
      this.heading,
      ofSearch(step.side ? "Queue, by c̄₂ first" : `Queue, by ${run.queueOrder}`, tape),
    );
    const entries = [];
    if (run.paths[step.current]?.side === step.side) {
      const dropped = step.line === "drop";
      const [tag, fill] = dropped ? ["dropped", "vermilion"] : ["extracted", "blue"];
      entries.push({
        id: step.current,
        tag,
        fill,
        struck: dropped,
        marked: step.path === step.current,
      });
    }
    const queued = tape.pathsIn("queue").filter((id) => run.paths[id].side === step.side);
    for (const id of queued) {
      const tag = id === step.path && QUEUE_TAGS[step.kind];
      entries.push(tag ? { id, tag, fill: "orange", marked: true } : { id });
      if (tag === "decreaseKey") entries.push({ id: step.other, tag: "displaced", struck: true });
    }

    const paths = entries.map(({ id }) => run.paths[id]);
    const share = this.width / 4;
    const node = columnWidth(
      ["node", ...paths.map((path) => run.nodes[path.head].name)],
      theme,
      share * 0.7,
    );
    const cost = columnWidth(["(00, 00)", ...paths.map((path) => path.estimate)], theme, share);
    const tag = columnWidth(["decreaseKey"], theme, share);
    const widths = [
      node,
      clamp(this.width - node - 2 * cost - tag - 12, 30, 240 * theme.scale),
      cost,
      cost,
      tag,
    ];
    const cells = (texts, style) => texts.map((text, i) => ({ text, width: widths[i], ...style }));
    const rows = entries.map(({ id, tag: text = "", struck, fill, marked }, i) => {
      const { head, name, cost: c, estimate } = paths[i];
      return {
        cells: [
          ...cells([run.nodes[head].name, name, c, estimate], {
            struck,
            colour: struck ? "muted" : "ink",
          }),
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
