// The views that are plain text: pseudocode, its lit line, counters, and the history of a pick.

import { el, setText } from "../../common/dom.js";
import { icon } from "../../common/icons.js";
import { textWidth } from "../../common/text.js";
import { readTheme } from "../../common/theme.js";
import { Panel } from "../../panel/panel.js";
import { FILE_FONT, pictureOf } from "../../panel/saving.js";
import { explained } from "../../panel/tips.js";
import { describePath } from "../tape.js";
import { TEXT_SIZE, titledDrawing } from "./sheet.js";
import { withTerms, withVectors } from "./terms.js";

/** @import { Stage } from "../stage.js" */
/** @import { Step } from "../types.js" */
/** @import { Placed } from "./sheet.js" */

const LIT = /** @type {const} */ ("current");

export class CodeView extends Panel {
  /** @type {Map<string, HTMLElement>} */
  lines = new Map();
  /** @type {HTMLElement | undefined} */
  current;

  /** @param {Stage} stage */
  constructor({ tape }) {
    super("code", "Pseudocode");
    this.tape = tape;
    const { run } = tape;
    const met = new Set();
    this.blocks = run.code.map(({ title, lines }, block) => {
      // Preprocessing is hidden once it is over, so the block after it starts afresh.
      if (run.code[block - 1]?.isPreprocessing) met.clear();
      const heading = el("h4", {}, ...withTerms(title, run, met));
      const items = lines.map(({ number, text, indent, keys, off }) => {
        const attributes = { value: number, style: `--indent: ${indent}`, class: off && "tp-off" };
        const item = el("li", attributes, ...withTerms(text, run, met));
        if (off) item.title = "Switched off";
        for (const key of keys) this.lines.set(key, item);
        return item;
      });
      return el("div", {}, heading, el("ol", {}, ...items));
    });
    this.body.append(...this.blocks);
    this.body.tabIndex = 0;
  }

  /** @param {Stage} stage */
  show({ tape }) {
    this.blocks[0].hidden = tape.run.code[0].isPreprocessing && !tape.preprocessing;
    this.current?.removeAttribute("aria-current");
    this.current = this.lines.get(tape.step.line);
    this.current?.setAttribute("aria-current", "step");
  }

  /** scrollIntoView would move the page too. */
  draw() {
    const { body, current, height } = this;
    const bottom = current ? current.offsetTop + current.offsetHeight : 0;
    body.scrollTop = Math.max(bottom + 24 - height, 0);
  }

  /** The lines of this phase of the run. The panel need not be shown. */
  picture() {
    const { run, step, preprocessing } = this.tape;
    const theme = { ...readTheme(this.element), font: FILE_FONT };
    const size = TEXT_SIZE * theme.scale;
    const height = 1.4 * size;
    const start = (/** @type {{indent: number}} */ { indent }) => (2.2 + indent) * size;
    const ends = run.code.flatMap(({ lines }) =>
      lines.map((line) => start(line) + textWidth(line.text, size, theme)),
    );
    const width = Math.max(...ends) + size;
    const isPreparing = preprocessing && run.code[0].isPreprocessing;
    const blocks = run.code.filter((block) => block.isPreprocessing === isPreparing);
    /** @type {Omit<Placed, "y" | "width" | "height">[][]} */
    const rows = blocks.flatMap(({ title, lines }) => [
      [{ text: title, bold: true, left: 6 }],
      ...lines.map(({ number, text, keys, off, ...line }) => [
        { text: String(number), muted: true, left: 6, fill: keys.includes(step.line) && LIT },
        { text, struck: off, muted: off, left: start(line) },
      ]),
    ]);
    const boxes = rows.flatMap((cells, row) =>
      cells.map((cell) => ({ ...cell, y: (row + 0.5) * height, width, height: height + 4 })),
    );
    const whole = { width: width + 6, height: rows.length * height };
    const drawing = titledDrawing("Pseudocode", boxes, whole, { theme, picked: null });
    return pictureOf(drawing, this.element, theme.paper);
  }
}

export class LineView {
  element = el("div", { class: "tp-line", "data-view": "line" });

  /** @param {Stage} stage */
  show({ tape: { run, litLine: lit } }) {
    this.element.replaceChildren(
      el("b", { class: "tp-one-line" }, lit ? `Line ${lit.number}, ${lit.title}` : run.title),
      el("span", { "aria-current": lit && "step" }, ...withTerms(lit?.text ?? "", run)),
    );
  }
}

const COUNTERS = {
  extractions: "Extractions",
  insertions: "Insertions",
  decrease_keys: "decreaseKeys",
  dead_end: "Pruned: no way to t",
  bound: "by bound",
  front: "by front",
  node: "at node",
};

export class CountersView {
  /** @param {Stage} stage */
  constructor({ tape }) {
    this.values = Object.keys(COUNTERS).map((key) => el("b", { "data-counter": key }));
    const counters = Object.entries(COUNTERS).map(([key, name], i) => {
      const term = explained(el("span", {}, name), tape.run.help.counters[key]);
      return el("span", {}, term, " ", this.values[i]);
    });
    const ties = "Ties go to the node listed first. Arcs are visited in file order.";
    const attributes = { class: "tp-counters", "data-view": "counters" };
    this.element = el("div", attributes, ...counters, el("small", {}, ties));
  }

  /** @param {Stage} stage */
  show({ tape }) {
    for (const value of this.values)
      setText(value, String(tape.table("counts").get(value.dataset.counter) ?? 0));
  }
}

const MOST_HISTORY = 60;

export class HistoryView extends Panel {
  /** @param {Stage} stage */
  constructor(stage) {
    super("history", "History");
    this.addTool("", "Close the history", () => stage.pick(null)).append(icon("close"));
  }

  /** @param {Stage} stage */
  show(stage) {
    const { tape, picked } = stage;
    if (!picked) return;
    const { steps, paths, nodes } = tape.run;
    const path = paths[picked.path ?? -1];
    setText(this.title, path ? describePath(path) : `History of ${nodes[picked.node ?? 0].name}`);
    const concerns = (/** @type {Step} */ step) =>
      path ? step.path === picked.path || step.other === picked.path : step.node === picked.node;
    const numbers = [...steps.keys()].filter((n) => n <= tape.position && concerns(steps[n]));
    const entry = (/** @type {number} */ n) =>
      el(
        "button",
        { type: "button", onclick: () => stage.goTo(n) },
        el("b", {}, `${n} `),
        ...withVectors(steps[n].text),
      );
    const entries = numbers.slice(-MOST_HISTORY).reverse().map(entry);
    this.body.replaceChildren(...(entries.length ? entries : [el("p", {}, "Nothing so far.")]));
  }
}
