// The chart of counts beneath two runs. It follows the page's player, and a click moves that.

import { el, setText, svg } from "../common/dom.js";
import { followPosition, requestPosition } from "../common/playhead.js";

/**
 * @typedef {object} Timeline What the Compare page sends.
 * @property {Record<string, number[][]>} counts For each counter and run, a value per position.
 * @property {number} from The position at which the charts start.
 */

const LETTERS = ["A", "B"];

/** The count that was chosen last. It outlasts a rerun of the page. */
let chosen = "";

class CountChart {
  position = 0;

  /** @param {Timeline} timeline */
  constructor({ counts, from }) {
    this.counts = counts;
    this.from = from;
    const options = Object.keys(counts).map((name) => el("option", { selected: name === chosen }, name));
    this.choice = el("select", { "aria-label": "Count shown", onchange: () => this.draw() }, ...options);
    this.last = this.series[0].length - 1;
    this.values = LETTERS.map((letter) => el("span", { class: `tl-run tl-${letter}` }));
    this.top = el("span");
    this.plot = svg("svg", { preserveAspectRatio: "none", "aria-hidden": "true" });
    this.ahead = el("div", { class: "tl-ahead" });
    this.track = el("div", { class: "tl-track", title: "Click to go to this step" }, this.plot, this.ahead);
    const header = el("header", {}, this.choice, ...this.values);
    const axis = el("div", { class: "tl-axis" }, this.top, el("span", {}, "0"));
    const attributes = { class: "tmda-timeline", "aria-label": "Counts over time" };
    this.element = el("section", attributes, header, axis, this.track);
    this.track.onpointerdown = this.track.onpointermove = (event) => this.pointed(event);
    this.draw();
  }

  get series() {
    return this.counts[this.choice.value];
  }

  /** @param {PointerEvent} event */
  pointed({ buttons, clientX }) {
    if (buttons !== 1) return;
    const { left, width } = this.track.getBoundingClientRect();
    requestPosition(Math.round(this.from + ((clientX - left) / width) * (this.last - this.from)));
  }

  /** @param {number} position */
  show(position) {
    this.position = position;
    const share = Math.max(position - this.from, 0) / (this.last - this.from);
    this.ahead.style.left = `${100 * share}%`;
    LETTERS.forEach((letter, run) => {
      this.values[run].textContent = `${letter} ${this.series[run][position] ?? 0}`;
    });
  }

  /** Each run's count as a staircase, in units of positions and counts. */
  draw() {
    const { from, last, series } = this;
    const top = series.flat().reduce((most, value) => Math.max(most, value), 1);
    const lines = series.map((values, run) => {
      const stairs = values.slice(from).map((value, i) => `H${i}V${-value}`);
      return svg("path", { class: `tl-${LETTERS[run]}`, d: `M0 ${-values[from]}${stairs.join("")}` });
    });
    this.plot.setAttribute("viewBox", `0 ${-top} ${last - from} ${top}`);
    this.plot.replaceChildren(...lines);
    setText(this.top, String(top));
    chosen = this.choice.value;
    this.show(this.position);
  }
}

/** @param {{parentElement: HTMLElement, data: Timeline, signal: AbortSignal}} call */
export function mount({ parentElement, data, signal }) {
  const chart = new CountChart(data);
  parentElement.append(chart.element);
  followPosition((position) => chart.show(position), signal);
  signal.addEventListener("abort", () => chart.element.remove());
}
