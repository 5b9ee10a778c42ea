// The rows and cells that the queue and the lists are made of.

import { groupBy } from "../../common/groups.js";
import { textWidth } from "../../common/text.js";
import { describePath } from "../tape.js";
import { PADDING, TEXT_SIZE } from "./sheet.js";

/** @import { Theme } from "../../common/types.js" */
/** @import { Tape } from "../tape.js" */
/** @import { Run } from "../types.js" */
/** @import { Cell, Row } from "./sheet.js" */
/** @typedef {{name: string, node?: number, cells: Cell[]}} Group The cells of a node or an arc. */

/** @type {(text: string) => Row} */
export const remark = (text) => ({ cells: [{ text, muted: true }] });

/** @type {(title: string, tape: Tape) => string} */
export const ofSearch = (title, { run, step }) =>
  run.bidirectional ? `${title}, ${step.side ? "backward" : "forward"}` : title;

/** @type {(texts: string[], theme: Theme) => number} */
export function columnWidth(texts, theme) {
  const widths = texts.map((text) => textWidth(text, TEXT_SIZE * theme.scale, theme));
  return Math.ceil(Math.max(12, ...widths) + 3 * PADDING * theme.scale);
}

/**
 * Rows that each start with a name. The names form a column if they are short enough.
 * @type {(groups: Group[], theme: Theme, room: number) => Row[]}
 */
export function namedRows(groups, theme, room) {
  const column = columnWidth(
    groups.map(({ name }) => name),
    theme,
  );
  const width = column <= 0.3 * room ? column : undefined;
  return groups.map(({ name, node, cells }) => {
    const pick = node === undefined ? {} : { pick: { node }, label: `Node ${name}` };
    return { cells: [{ text: name, width, muted: true, ...pick }, ...cells], isEntry: true };
  });
}

/** @type {(run: Run, id: number, cost: "cost" | "estimate", style?: Cell) => Cell} */
export function pathCell(run, id, cost, style) {
  const path = run.paths[id];
  const label = describePath(path);
  return { path: path.name, text: path[cost], fill: "faint", pick: { path: id }, label, ...style };
}

/**
 * [key, items] pairs, in order of their keys.
 * @type {(items: number[], keyOf: (item: number) => number) => [number, number[]][]}
 */
export const grouped = (items, keyOf) => [...groupBy(items, keyOf)].sort((a, b) => a[0] - b[0]);
