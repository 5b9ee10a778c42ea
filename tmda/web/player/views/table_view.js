// The run as a table, with one row for each iteration. A click on a row goes to its step.

import { el, setText } from "../../common/dom.js";
import { Panel } from "../../panel/panel.js";
import { saveLink } from "../../panel/saving.js";
import { explained } from "../../panel/tips.js";
import { Tape } from "../tape.js";
import { latex, tabSeparated } from "./table_text.js";
import { withVectors } from "./terms.js";

/** @import { Stage } from "../stage.js" */
/** @import { Frame, Run } from "../types.js" */

// A longer queue or set of lists is counted instead.
const MOST_LISTED = 12;

/**
 * The run's table, with the queue and the NQP lists as they are after each iteration.
 * @type {(run: Run) => Run["table"]}
 */
export function wholeTable(run) {
  const { columns, rows } = run.table;
  const tape = new Tape(run);
  const hasLists = run.lists === "nqp";
  /** @type {(ids: number[], key: "cost" | "estimate") => string} */
  const listed = (ids, key) => {
    const lines = ids.slice(0, MOST_LISTED).map((id) => `${run.paths[id].name} ${run.paths[id][key]}`);
    if (ids.length > MOST_LISTED) lines.push(`and ${ids.length - MOST_LISTED} more`);
    return lines.join("\n") || "empty";
  };
  const lastArc = (/** @type {number} */ id) => run.paths[id].arcs.at(-1) ?? -1;
  const withState = rows.map(({ step, cells }, i) => {
    tape.seek((rows[i + 1]?.step ?? run.steps.length) - 1);
    const queue = listed(tape.queued(run.steps[step].side), run.queueOrder === "c" ? "cost" : "estimate");
    const waiting = tape.pathsIn("nqp").toSorted((a, b) => lastArc(a) - lastArc(b));
    return { step, cells: [...cells, queue, ...(hasLists ? [listed(waiting, "estimate")] : [])] };
  });
  const added = [`Queue after, with ${run.queueOrder}`, ...(hasLists ? ["NQP lists after, with c̄"] : [])];
  return { columns: [...columns, ...added], rows: withState };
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
    this.addTool("Copy", "Copy the table", () => this.copy(tabSeparated, "tsv"));
    this.addTool("Copy as LaTeX", "Copy the table as LaTeX", () => this.copy(latex, "tex"));
    this.body.onscroll = () => this.countHiddenRows();
  }

  /**
   * @param {(table: Run["table"]) => string} write
   * @param {string} ending That of a file with this text.
   */
  async copy(write, ending) {
    const text = write(wholeTable(this.stage.tape.run));
    try {
      await navigator.clipboard.writeText(text);
      setText(this.note, "Copied.");
    } catch {
      // Browsers allow the clipboard only on https and on this machine.
      const address = `data:application/octet-stream,${encodeURIComponent(`\ufeff${text}`)}`;
      saveLink(`${this.stage.player.fileStem}.${ending}`, address);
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
  build(run) {
    const [{ columns, rows }, { symbols }] = [wholeTable(run), run.help];
    const headings = columns.map((name) =>
      el("th", { scope: "col" }, explained(el("span", {}, name), symbols[name.toLowerCase()])),
    );
    const entry = (/** @type {string} */ line) => el("div", {}, ...withVectors(line));
    const elements = rows.map(({ step, cells }) => {
      const button = el(
        "button",
        { type: "button", "aria-label": `Go to step ${step}` },
        `${step}`,
      );
      const row = el("tr");
      cells.forEach((text, i) => {
        const content = columns[i] === "Step" ? [button] : text.split("\n").map(entry);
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
