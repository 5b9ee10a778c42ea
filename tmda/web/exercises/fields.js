// The fields of an answer: options to choose, vectors to type, or the rows of a run's table.

import { setAttributes, setText } from "../common/dom.js";
import { part } from "../common/html.js";

/** @import { Answer } from "./types.js" */

const FIRST_ROWS = 3;

export class Fields {
  /**
   * @param {HTMLElement} form
   * @param {Answer} answer What the fields start with.
   * @param {(answer: Answer) => void} onEdit
   */
  constructor(form, answer, onEdit) {
    this.form = form;
    /** @type {HTMLElement | null} */
    this.rows = part(form, "rows");
    // A table's answer has a path and its c̄ for each row, and then the front.
    const filledRows = Math.floor(answer.length / 2);
    if (this.rows) while (this.rows.children.length < filledRows) this.addRow();
    const texts = this.rows && !filledRows ? ["", "", ...answer] : answer;
    this.inputs.forEach((input, i) => {
      // A field would drop the line breaks that a stored answer may have between its points.
      if (input.type === "text") input.value = texts[i]?.replaceAll("\n", "; ") ?? "";
      else input.checked = answer.includes(input.value);
    });
    this.growTable();

    form.addEventListener("input", () => {
      this.growTable();
      onEdit(this.read());
    });
    form.addEventListener("keydown", (event) => this.goToEmptyField(event));
    this.rows?.addEventListener("click", ({ target }) => {
      if (!(target instanceof HTMLButtonElement)) return;
      this.addRow(target.closest("tr")).querySelector("input")?.focus();
      this.growTable();
    });
  }

  get inputs() {
    return [...this.form.querySelectorAll("input")];
  }

  /** @returns {Answer} */
  read() {
    const given = this.inputs.filter((input) => input.type === "text" || input.checked);
    return given.filter((input) => !isInEmptyRow(input)).map((input) => input.value);
  }

  lock() {
    for (const field of this.form.querySelectorAll(".xs-answer :is(input, button)")) {
      field.toggleAttribute("disabled", true);
      if (isInEmptyRow(field)) field.closest("tr")?.toggleAttribute("hidden", true);
    }
  }

  /** @param {Element | null} [before] */
  addRow(before = null) {
    const rows = /** @type {HTMLElement} */ (this.rows);
    const row = /** @type {HTMLElement} */ (rows.children[0].cloneNode(true));
    for (const input of row.querySelectorAll("input")) input.value = "";
    return rows.insertBefore(row, before);
  }

  /** Keeps an empty row at the end, and numbers the rows. */
  growTable() {
    const { rows } = this;
    if (!rows) return;
    if (!isInEmptyRow(rows.children[rows.children.length - 1])) this.addRow();
    while (rows.children.length < FIRST_ROWS) this.addRow();
    [...rows.children].forEach((row, i) => {
      const [path, estimate] = row.querySelectorAll("input");
      setText(row.children[0], String(i + 1));
      setAttributes(path, { "aria-label": `Path in row ${i + 1}` });
      setAttributes(estimate, { "aria-label": `c̄ in row ${i + 1}` });
    });
  }

  /**
   * Enter sends the answer only once no other field is empty. In a table it goes to the next
   * field, and from an empty row to the front.
   * @param {KeyboardEvent} event
   */
  goToEmptyField(event) {
    const { key, target } = event;
    if (key !== "Enter" || !(target instanceof HTMLInputElement)) return;
    // On a checkbox, Enter may be meant as a tick, and the first answer counts.
    if (target.type === "checkbox") return event.preventDefault();
    const texts = this.inputs.filter((input) => input.type === "text");
    const empty = texts.filter((input) => !input.value.trim() && !isInEmptyRow(input));
    const inTable = isInEmptyRow(target) ? texts.at(-1) : texts[texts.indexOf(target) + 1];
    const next = target.closest("tr") ? inTable : empty.find((input) => input !== target);
    if (!next) return;
    event.preventDefault();
    next.focus();
  }
}

/** @param {Element} element */
function isInEmptyRow(element) {
  const inputs = element.closest("tr")?.querySelectorAll("input");
  return inputs !== undefined && [...inputs].every((input) => !input.value.trim());
}
