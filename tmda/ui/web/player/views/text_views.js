// @ts-nocheck
// The views that are plain text: narration, pseudocode, counters, and the history of a pick.

import { el, setText } from "../../common/dom.js";
import { iconButton } from "../../common/icons.js";
import { describePath, stepColour } from "../tape.js";

/** A sentence in which no line breaks inside a vector, such as (3, 5). */
function sentence(text) {
  const parts = text.split(/(\([\d.∞]+(?:, [\d.∞]+)+\))/);
  return parts.map((part, i) => (i % 2 ? el("span", { class: "tp-vector" }, part) : part));
}

export class NarrationView {
  constructor() {
    this.phase = el("span", { class: "tp-phase" });
    this.text = el("p", { "data-testid": "narration", role: "status", "aria-live": "polite" });
    this.element = el("div", { class: "tp-narration" }, this.phase, this.text);
  }

  show({ tape }) {
    const { step, run } = tape;
    let phase = step.iteration ? `Iteration ${step.iteration}` : "Search";
    if (tape.preprocessing) phase = tape.position ? "Preprocessing" : "Start";
    if (["Finished", "MergedAway"].includes(step.kind)) phase = "Result";
    else if (run.bidirectional && tape.position)
      phase += step.side ? "\n← backward" : "\nforward →";
    setText(this.phase, phase);
    if (this.text.textContent !== step.text) this.text.replaceChildren(...sentence(step.text));
    this.element.dataset.colour = tape.preprocessing ? "blue" : stepColour(step);
    if (step.kind === "Finished" && tape.table("wrong").size)
      this.element.dataset.colour = "vermilion";
  }
}

export class CodeView {
  constructor({ tape }) {
    this.lines = new Map();
    this.blocks = tape.run.code.map(({ title, lines }) => {
      const items = lines.map(({ text, indent, keys, off }) => {
        const attributes = { style: `--indent: ${indent}`, class: off && "tp-off" };
        const item = el("li", { ...attributes, title: off && "Switched off" }, text);
        for (const key of keys) this.lines.set(key, item);
        return item;
      });
      return el("div", {}, el("h4", {}, title), el("ol", {}, ...items));
    });
    this.body = el("div", { class: "tp-body", tabindex: 0 }, ...this.blocks);
    const attributes = { class: "tp-panel", "data-view": "code", "aria-label": "Pseudocode" };
    this.element = el("section", attributes, this.body);
  }

  show({ tape }) {
    this.blocks[0].hidden = !tape.preprocessing;
    this.current?.removeAttribute("aria-current");
    this.current = this.lines.get(tape.step.line);
    this.current?.setAttribute("aria-current", "step");
  }

  /** scrollIntoView would move the page too. */
  draw() {
    const { body, current } = this;
    const top = current?.offsetTop ?? 0;
    const lowest = top + (current?.offsetHeight ?? 0) + 24 - body.clientHeight;
    body.scrollTop = Math.max(lowest, 0);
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
  constructor() {
    this.values = Object.keys(COUNTERS).map((key) => [key, el("b", { "data-counter": key })]);
    const counters = this.values.map(([key, value]) => el("span", {}, `${COUNTERS[key]} `, value));
    const ties = "Ties go to the node listed first. Arcs are visited in file order.";
    const attributes = { class: "tp-counters", "data-view": "counters" };
    this.element = el("div", attributes, ...counters, el("small", {}, ties));
  }

  show({ tape }) {
    for (const [key, value] of this.values)
      setText(value, String(tape.table("counts").get(key) ?? 0));
  }
}

const MOST_HISTORY = 60;

export class HistoryView {
  constructor(stage) {
    this.stage = stage;
    this.heading = el("h3");
    this.body = el("div", { class: "tp-body" });
    const close = iconButton("close", "Close the history", () => stage.pick(null), "Esc");
    const attributes = { class: "tp-panel", "data-view": "history", "aria-label": "History" };
    this.element = el("section", attributes, el("header", {}, this.heading, close), this.body);
  }

  show({ tape, picked }) {
    this.element.hidden = !picked;
    if (!picked) return;
    const { steps, paths, nodes } = tape.run;
    const path = paths[picked.path];
    setText(this.heading, path ? describePath(path) : `History of ${nodes[picked.node].name}`);
    const concerns = (step) =>
      path ? step.path === picked.path || step.other === picked.path : step.node === picked.node;
    const numbers = [...steps.keys()].filter((n) => n <= tape.position && concerns(steps[n]));
    const entry = (n) =>
      el(
        "button",
        { type: "button", onclick: () => this.stage.goTo(n) },
        el("b", {}, `${n} `),
        ...sentence(steps[n].text),
      );
    const entries = numbers.slice(-MOST_HISTORY).reverse().map(entry);
    this.body.replaceChildren(...(entries.length ? entries : [el("p", {}, "Nothing so far.")]));
  }
}
