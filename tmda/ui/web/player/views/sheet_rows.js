// @ts-nocheck
// The rows and cells that the queue and the lists are made of.

import { textWidth } from "../../common/text.js";
import { describePath } from "../tape.js";

export const remark = (text) => ({ cells: [{ text, colour: "muted" }] });
export const ofSearch = (title, { run, step }) =>
  run.bidirectional ? `${title}, ${step.side ? "backward" : "forward"}` : title;

/** The width of a column that holds `texts`, up to `most`. */
export function columnWidth(texts, theme, most) {
  const widths = texts.map((text) => textWidth(text, 13 * theme.scale, theme));
  return Math.min(most, Math.ceil(Math.max(0, ...widths)) + 12 * theme.scale);
}

/** Rows that each start with a name, all of one width. `groups` are {name, cells} and a `node`. */
export function namedRows(groups, theme, width) {
  const nameWidth = columnWidth(
    groups.map((group) => group.name),
    theme,
    width / 3,
  );
  return groups.map(({ name, node, cells }) => {
    const pick = node === undefined ? {} : { pick: { node }, label: `Node ${name}` };
    return { cells: [{ text: name, width: nameWidth, colour: "muted", ...pick }, ...cells] };
  });
}

export function pathCell(run, id, cost, style) {
  const path = run.paths[id];
  const name = path.name.length > 15 ? `…${[...path.name].slice(-11).join("")}` : path.name;
  const label = describePath(path);
  return { text: `${name} ${path[cost]}`, fill: "faint", pick: { path: id }, label, ...style };
}

/** [key, items] pairs, in order of their numeric keys. */
export const grouped = (items, keyOf) => [...Map.groupBy(items, keyOf)].sort((a, b) => a[0] - b[0]);
