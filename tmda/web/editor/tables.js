// @ts-nocheck
// The arc and node tables, and the choice of ends: everything the canvas does, by keyboard.

import { el, setAttributes, setText, syncChildren } from "../common/dom.js";
import { shorten, textWidth } from "../common/text.js";
import { pasteArcs, pasteCosts, pastedRows } from "./paste.js";

// In pixels. The columns of names grow up to this, since long names often differ only at the end.
const WIDEST_NAME = 220;

const field = (column, attributes = {}) =>
  el("input", { "data-column": column, autocomplete: "off", spellcheck: "false", ...attributes });
const cell = (...children) => el("td", {}, ...children);
const actionButton = (action, symbol, label) =>
  el(
    "button",
    { type: "button", class: "ed-icon", "data-action": action, "aria-label": label, title: label },
    symbol,
  );

/** Shows `text`, unless the user is typing over that same text. */
export function showValue(input, text, label) {
  setAttributes(input, { "aria-label": label, "aria-invalid": null });
  if (input === document.activeElement && input.defaultValue === text) return;
  if (input.defaultValue !== text) input.defaultValue = text;
  if (input.value !== text) input.value = text;
}

export class Tables {
  constructor(editor, element) {
    this.editor = editor;
    this.element = element;
    [this.arcs, this.nodes] = element.querySelectorAll("table");
    element.addEventListener("focusout", ({ target }) => this.commit(target));
    element.addEventListener("focusin", ({ target }) => this.point(target));
    element.addEventListener("keydown", (event) => this.key(event));
    element.addEventListener("change", ({ target }) => {
      if (target.dataset.role)
        editor.change((change) => change.setEnd(target.dataset.role, Number(target.value)));
    });
    for (const tab of element.querySelectorAll("[data-table]")) {
      tab.addEventListener("click", () => this.show(tab.dataset.table));
    }
  }

  show(name) {
    for (const tab of this.element.querySelectorAll("[data-table]")) {
      tab.ariaPressed = tab.dataset.table === name;
      this[tab.dataset.table].hidden = tab.dataset.table !== name;
    }
  }

  draw() {
    const { draft } = this.editor;
    const names = draft.nodes.map((node) => node.name);
    const rowFocused =
      this.element.contains(document.activeElement) && document.activeElement.closest("tbody");
    const typeface = { font: getComputedStyle(this.element).fontFamily };
    const widest = Math.max(0, ...names.map((name) => textWidth(name, 14, typeface)));
    this.element.style.setProperty("--name-width", `${Math.min(widest, WIDEST_NAME)}px`);
    this.drawEnds(draft, names);
    this.drawColumns(draft.objectives);
    this.drawArcs(draft, names);
    this.drawNodes(names);
    // When the last row goes, the keyboard's place moves to the row for a new one.
    if (rowFocused && !rowFocused.contains(document.activeElement))
      rowFocused.parentElement.tFoot.querySelector("input").focus();
    setText(this.element.querySelector("[data-table=arcs]"), `Arcs (${draft.arcs.length})`);
    setText(this.element.querySelector("[data-table=nodes]"), `Nodes (${names.length})`);
  }

  drawEnds(draft, names) {
    for (const select of this.element.querySelectorAll("select")) {
      syncChildren(
        select,
        names,
        () => el("option"),
        (option, name, i) => {
          setText(setAttributes(option, { value: i }), shorten(name, 40));
        },
      );
      select.selectedIndex = draft[select.dataset.role] ?? -1;
    }
  }

  drawColumns(objectives) {
    const [head, foot] = [this.arcs.tHead.rows[0], this.arcs.tFoot.rows[0]];
    if (head.cells.length !== objectives.length + 3) {
      const title = (...children) => el("th", { scope: "col" }, el("div", {}, ...children));
      head.replaceChildren(
        title("From"),
        title("To"),
        ...objectives.map((_, i) =>
          title(
            field(i + 2),
            setAttributes(actionButton("deleteObjective", "×"), { "data-index": i }),
          ),
        ),
        title(actionButton("addObjective", "+", "Add an objective")),
      );
      foot.replaceChildren(
        ...this.arcCells(objectives),
        cell(actionButton("addArcRow", "↵", "Add the arc")),
      );
      this.arcs.tBodies[0].replaceChildren();
    }
    objectives.forEach((name, i) => {
      const [input, button] = head.cells[i + 2].firstChild.children;
      showValue(input, name, `Name of objective ${i + 1}`);
      const label = `Delete objective ${name}`;
      setAttributes(button, {
        "aria-label": label,
        title: label,
        disabled: objectives.length === 1 && "",
      });
    });
    ["from", "to", ...objectives].forEach((name, i) => {
      setAttributes(foot.cells[i].firstChild, {
        placeholder: name,
        "aria-label": `New arc: ${name}`,
      });
    });
  }

  arcCells(objectives) {
    return [
      cell(field(0)),
      cell(field(1)),
      ...objectives.map((_, i) => cell(field(i + 2, { inputmode: "decimal" }))),
    ];
  }

  drawArcs({ arcs, objectives }, names) {
    const columns = ["from", "to", ...objectives];
    const create = () =>
      el("tr", {}, ...this.arcCells(objectives), cell(actionButton("deleteArc", "×")));
    syncChildren(this.arcs.tBodies[0], arcs, create, (row, { tail, head, costs }, i) => {
      [names[tail], names[head], ...costs].forEach((text, column) => {
        showValue(row.cells[column].firstChild, text, `Arc ${i + 1}: ${columns[column]}`);
      });
      setAttributes(row.lastChild.firstChild, {
        "aria-label": `Delete arc ${i + 1}`,
        "data-index": i,
      });
    });
  }

  drawNodes(names) {
    const create = () => el("tr", {}, cell(field(0)), cell(actionButton("deleteNode", "×")));
    syncChildren(this.nodes.tBodies[0], names, create, (row, name, i) => {
      showValue(row.firstChild.firstChild, name, `Name of node ${i + 1}`);
      setAttributes(row.lastChild.firstChild, {
        "aria-label": `Delete node ${name}`,
        "data-index": i,
      });
    });
  }

  /** Where an input is: its table, "thead", "tbody" or "tfoot", and its row and column there. */
  locate(input) {
    const row = input.closest?.("tr");
    if (!row || input.tagName !== "INPUT") return {};
    const section = row.parentElement.localName;
    return {
      table: row.closest("table"),
      section,
      row: row.sectionRowIndex,
      column: Number(input.dataset.column),
    };
  }

  /** Returns whether the text was acceptable. */
  commit(input) {
    const { table, section, row, column } = this.locate(input);
    if (!table || section === "tfoot") return true;
    return this.editor.commit(input, (change, typed) => {
      if (section === "thead") change.renameObjective(column - 2, typed);
      else if (table === this.nodes) change.renameNode(row, typed);
      else change.setCell(row, column, typed);
    });
  }

  addRow(table) {
    const inputs = [...table.tFoot.querySelectorAll("input")];
    const typed = inputs.map((input) => input.value);
    const done = this.editor.change((change) => {
      if (table === this.nodes) change.addNode(typed[0]);
      else change.keepingEndsGuessed(() => change.addRow(typed));
    });
    if (done) for (const input of inputs) input.value = "";
    (inputs.find((input) => !input.value.trim()) ?? inputs.at(-1)).focus();
    table.tBodies[0].scrollTop = table.tBodies[0].scrollHeight;
  }

  key(event) {
    const input = event.target;
    const { table, section, column } = this.locate(input);
    if (!table || event.isComposing) return;
    if (event.key === "Escape") {
      input.value = input.defaultValue;
      input.ariaInvalid = false;
    } else if (event.key === "Enter" && section === "tfoot") {
      const blank = [...table.tFoot.querySelectorAll("input")].find((other) => !other.value.trim());
      if (blank && input.value.trim()) blank.focus();
      else this.addRow(table);
    } else if (["Enter", "ArrowDown", "ArrowUp"].includes(event.key)) {
      event.preventDefault();
      if (!this.commit(input)) return;
      const inputs = [...table.querySelectorAll(`input[data-column="${column}"]`)];
      const next = inputs[inputs.indexOf(input) + (event.key === "ArrowUp" ? -1 : 1)];
      next?.focus();
      next?.select();
    }
  }

  /** Lights, on the canvas, the row that has the focus. */
  point(input) {
    const { table, section, row } = this.locate(input);
    this.editor.select(null);
    if (section === "tbody")
      this.editor.canvas.mark(
        "ed-selected",
        table === this.arcs ? { arcs: [row] } : { nodes: [row] },
      );
  }

  /** Lights the row of what is selected on the canvas. */
  markRow(selection) {
    this.element.querySelector("tr.ed-selected")?.classList.remove("ed-selected");
    const row =
      this.arcs.tBodies[0].rows[selection?.arc] ?? this.nodes.tBodies[0].rows[selection?.node];
    row?.classList.add("ed-selected");
    if (!row?.offsetParent) return;
    const scroller = row.parentElement;
    scroller.scrollTop = row.offsetTop - scroller.clientHeight / 2;
  }

  /** Several cells become arcs, or costs if they land on a cost. One value is left to its field. */
  paste(event) {
    const text = event.clipboardData.getData("text/plain");
    const rows = pastedRows(text);
    const { table, section, row, column } = this.locate(event.target);
    const isOneName =
      rows.length === 1 && !text.includes("\t") && !/[\s,;]\d[\d.,]*\s*$/.test(text);
    const isOneValue = rows.length === 1 && rows[0].cells.length < 3 && !text.includes("\t");
    if (!rows.length || (event.target.tagName === "INPUT" && (!table || isOneName || isOneValue)))
      return;
    event.preventDefault();
    const onCost = table === this.arcs && section === "tbody" && column >= 2;
    const isCosts = onCost && rows[0].cells.length <= this.editor.draft.objectives.length;
    let report;
    if (
      this.editor.change(
        (change) =>
          (report = isCosts ? pasteCosts(change, rows, row, column) : pasteArcs(change, rows)),
      )
    ) {
      this.editor.say(report);
    }
  }
}
