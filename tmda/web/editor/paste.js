// @ts-nocheck
// Rows pasted from a spreadsheet or a text file. Their columns are the table's, in its order.

import { counted } from "../common/text.js";
import { Refusal } from "./draft.js";

function splitRow(line, separator) {
  const cell = new RegExp(` *"((?:[^"]|"")*)" *(?:${separator}|$)|(.*?)(?:${separator}|$)`, "gs");
  const cells = [...line.matchAll(cell)].map(
    ([, inQuotes, plain]) => inQuotes?.replaceAll('""', '"') ?? plain.trim(),
  );
  return cells.slice(0, cells.findLastIndex(Boolean) + 1);
}

/** [{line, cells}] for each line that is not blank. */
export function pastedRows(text) {
  const unquoted = text.replace(/"[^"\n]*"/g, "");
  // One comma in each line is a decimal comma, since a row has at least three cells.
  const separator =
    ["\t", ";"].find((mark) => unquoted.includes(mark)) ??
    (/,\S*,|,.*, |, .*,/.test(unquoted) ? "," : " +");
  return text
    .split(/\r\n|[\r\n]/)
    .map((line, i) => ({
      line: i + 1,
      cells: splitRow(separator === " +" ? line.trim() : line, separator),
    }))
    .filter((row) => row.cells.length);
}

function forEachRow(rows, use) {
  for (const { line, cells } of rows) {
    try {
      use(cells);
    } catch (error) {
      if (error instanceof Refusal)
        throw new Refusal(`Nothing was pasted. Line ${line}: ${error.message}`);
      throw error;
    }
  }
}

// A header's costs are all words. A row with one typo among its numbers is not a header.
const isHeader = (cells) =>
  cells.length > 2 &&
  cells.slice(2).every((cell) => /^[^-−+.\d]/.test(cell) && !/^(inf|nan|n\/?a)$/i.test(cell));

/** Adds the rows as arcs, and returns a sentence that says what was understood. */
export function pasteArcs(change, rows) {
  const { draft } = change;
  const header = isHeader(rows[0].cells) ? rows[0] : null;
  const body = rows.slice(header ? 1 : 0);
  if (!body.length)
    throw new Refusal("Nothing was pasted. The text has no row with numbers as its costs.");

  if (!draft.arcs.length && rows[0].cells.length > 2) {
    forEachRow([rows[0]], (cells) => {
      draft.objectives.splice(header ? 0 : cells.length - 2);
      while (draft.objectives.length < cells.length - 2) change.addObjective();
      if (!header) return;
      draft.objectives.fill("");
      cells.slice(2).forEach((name, i) => change.renameObjective(i, name));
    });
  }
  const named = draft.objectives.map((name) => header?.cells.indexOf(name, 2) ?? -1);
  const columns = named.includes(-1) ? named.map((_, i) => i + 2) : named;
  const addRow = (cells) => {
    if (cells.length !== columns.length + 2) {
      const wanted = `from, to and ${counted(columns.length, "cost")}`;
      throw new Refusal(`It has ${counted(cells.length, "cell")}, but a row needs ${wanted}.`);
    }
    change.addRow([cells[0], cells[1], ...columns.map((column) => cells[column])]);
  };
  change.keepingEndsGuessed(() => forEachRow(body, addRow));
  const headerNote = header ? ` Line ${header.line} was taken as a header.` : "";
  return `Added ${counted(body.length, "arc")}.${headerNote}`;
}

/** Overwrites costs from a cell down and to the right, as a spreadsheet does. */
export function pasteCosts(change, rows, firstArc, firstColumn) {
  const { arcs, objectives } = change.draft;
  let arc = firstArc;
  forEachRow(rows, (cells) => {
    if (arc >= arcs.length || firstColumn + cells.length > objectives.length + 2) {
      throw new Refusal("It reaches past the table. To add arcs, paste into the last row.");
    }
    cells.forEach((cell, i) => change.setCell(arc, firstColumn + i, cell));
    arc++;
  });
  return `Changed the costs of ${counted(rows.length, "arc")}.`;
}
