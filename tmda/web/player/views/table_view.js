// The run as a table, with one row for each iteration. A click on a row goes to its step.

import { el, setText } from "../../common/dom.js";
import { Panel } from "../../panel/panel.js";
import { saveLink } from "../../panel/saving.js";
import { explained } from "../../panel/tips.js";
import { withVectors } from "./terms.js";

/** @import { Stage } from "../stage.js" */
/** @import { Frame, Run } from "../types.js" */

/**
 * Lines of cells with tabs between them, in which a spreadsheet runs nothing.
 * @param {Run["table"]} table
 */
export function tabSeparated({ columns, rows }) {
  const inert = (/** @type {string} */ cell) =>
    cell.replace(/\s+/g, " ").replace(/^ ?[=+\-@"]/, "'$&");
  const lines = [columns, ...rows.map((row) => row.cells)];
  return lines.map((cells) => `${cells.map(inert).join("\t")}\n`).join("");
}

export class TableView extends Panel {
  /** @type {HTMLTableRowElement[] | null} A long run's rows take time, so they wait until shown. */
  rows = null;
  /** @type {HTMLElement | undefined} */
  current;

  /** @param {Stage} stage */
  constructor(stage) {
    super("table", "Table of the run");
    this.stage = stage;
    this.note.role = "status";
    this.addTool("Copy", "Copy the table", () => this.copy());
    this.body.onscroll = () => this.countHiddenRows();
  }

  async copy() {
    const text = tabSeparated(this.stage.tape.run.table);
    try {
      await navigator.clipboard.writeText(text);
      setText(this.note, "Copied.");
    } catch {
      // Browsers allow the clipboard only on https and on this machine.
      saveLink("run.tsv", `data:text/tab-separated-values,${encodeURIComponent(`\ufeff${text}`)}`);
      setText(this.note, "Saved as a file.");
    }
  }

  show() {
    setText(this.note, "");
  }

  /** @param {Frame} frame */
  draw({ tape }) {
    const { body } = this;
    this.rows ??= this.build(tape.run);
    this.current?.removeAttribute("aria-current");
    this.current = this.rows[tape.step.iteration - 1];
    this.current?.setAttribute("aria-current", "step");
    const { offsetTop = 0, offsetHeight = 0 } = this.current ?? {};
    const above = body.querySelector("thead")?.offsetHeight ?? 0;
    body.scrollTop = offsetTop - above - Math.max((this.height - above - offsetHeight) / 2, 0);
    this.countHiddenRows();
  }

  countHiddenRows() {
    const { body } = this;
    const rows = (this.rows ?? []).map(({ offsetTop, offsetHeight }) => {
      // A row counts as seen if no more than its padding is cut off.
      return { top: offsetTop + 4, bottom: offsetTop + offsetHeight - 4 };
    });
    const heading = body.querySelector("thead")?.offsetHeight ?? 0;
    this.countRowsOutside(rows, body.scrollTop + heading, body.scrollTop + this.height);
  }

  /** @param {Run} run */
  build({ table: { columns, rows }, help: { symbols } }) {
    const headings = columns.map((name) =>
      el("th", { scope: "col" }, explained(el("span", {}, name), symbols[name.toLowerCase()])),
    );
    const elements = rows.map(({ step, cells }) => {
      const button = el(
        "button",
        { type: "button", "aria-label": `Go to step ${step}` },
        `${step}`,
      );
      const row = el("tr");
      cells.forEach((text, i) => {
        const content = columns[i] === "Step" ? [button] : withVectors(text);
        row.append(el("td", { "data-column": columns[i] }, ...content));
      });
      // A drag that selects text, to copy it, also ends in a click.
      row.onclick = ({ target }) => {
        if (target === button || !String(getSelection())) this.stage.goTo(step);
      };
      return row;
    });
    const head = el("thead", {}, el("tr", {}, ...headings));
    this.body.append(el("table", {}, head, el("tbody", {}, ...elements)));
    if (!rows.length) this.body.append(el("p", {}, "This run extracts no path."));
    return elements;
  }
}
