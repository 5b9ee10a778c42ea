// The frame around a view: a title, a note, some buttons and a body.

import { el, setText } from "../common/dom.js";

export class Panel {
  /** The body's size, which is 0 while the panel is hidden. */
  width = 0;
  height = 0;

  /**
   * @param {string} name
   * @param {string} title
   */
  constructor(name, title) {
    this.name = name;
    this.title = el("span", {}, title);
    this.note = el("span", { class: "tp-note tp-one-line" });
    /** Says what does not fit. Unlike the note, it stays in a narrow panel. */
    this.leftOut = el("span", { class: "tp-left-out" });
    const heading = el("h3", { class: "tp-one-line" }, this.title);
    this.header = el("header", {}, heading, this.note, this.leftOut);
    this.body = el("div", { class: "tp-body" });
    const attributes = { class: "tp-frame tp-panel", "data-view": name, "aria-label": title };
    this.element = el("section", attributes, this.header, this.body);
  }

  /**
   * Adds a button to the header.
   * @param {string} text
   * @param {string} label
   * @param {() => void} onclick
   */
  addTool(text, label, onclick) {
    const attributes = { type: "button", class: "tp-tool", "aria-label": label, title: label };
    return this.header.appendChild(el("button", { ...attributes, onclick }, text));
  }

  /**
   * Says how many rows of a scrolling body are not wholly in sight.
   * @param {{top: number, bottom: number}[]} rows
   * @param {number} top Where the part in sight starts.
   * @param {number} bottom
   */
  countRowsOutside(rows, top, bottom) {
    const above = rows.filter((row) => row.top < top).length;
    const below = rows.filter((row) => row.top >= top && row.bottom > bottom).length;
    const counts = [above && `↑ ${above}`, below && `↓ ${below}`].filter(Boolean);
    setText(this.leftOut, counts.length ? `${counts.join(" ")} more` : "");
  }

  /** Called when sizes change, so that no step has to ask the browser for them. */
  measure() {
    this.width = this.body.clientWidth;
    this.height = this.body.clientHeight;
  }
}
