// The panel of one run: its name, its counters, and its map if the graph has one.

import { el, setText } from "../common/dom.js";
import { findOf } from "./data.js";
import { MapView } from "./map.js";

/** @import { Theme } from "../common/types.js" */
/** @import { Counter, Moment, ReplayData, Run } from "./types.js" */

/** @type {[Counter, string, string][]} Each with its label and its meaning. */
export const COUNTERS = [
  ["extractions", "Extractions", "paths taken out of the queue, the measure of the work."],
  ["reached", "Nodes", "nodes at which at least one path has been extracted."],
  ["queued", "Queue", "paths that wait to be extracted."],
  ["found", "Front", "efficient paths found so far."],
];

export class RunPanel {
  /**
   * @param {ReplayData} data
   * @param {Run} run
   */
  constructor(data, run) {
    this.data = data;
    this.run = run;
    this.map = data.map && run.lights && new MapView(data.map, run.lights, run.title);
    this.status = el("span", { class: "tr-status" });
    this.work = el("i");
    this.values = COUNTERS.map(([name]) => el("dd", { "data-counter": name }));
    const counters = COUNTERS.map(([, label, meaning], i) =>
      el("div", { title: `${label}: ${meaning}` }, el("dt", {}, label), this.values[i]),
    );
    this.element = el(
      "div",
      { class: "tp-frame tr-panel tr-run", role: "group", "aria-label": run.title },
      el(
        "header",
        {},
        el("h2", {}, run.title),
        data.runs.length > 1 && el("span", { class: "tr-work" }, this.work),
        this.status,
      ),
      el("dl", {}, ...counters),
      this.map?.element,
    );
  }

  /** @param {Theme} theme */
  measure(theme) {
    this.map?.measure(theme);
  }

  /**
   * @param {Theme} theme
   * @param {Moment} moment
   */
  draw(theme, { tick, point, isPicked }) {
    const { run, data } = this;
    const frame = run.frameAt[tick];
    const isSearching = frame < run.extractions.length - 1;
    COUNTERS.forEach(([name], i) => setText(this.values[i], run[name][frame].toLocaleString("en")));
    setText(this.status, isSearching ? "searching" : run.outcome);
    this.status.dataset.status = this.status.textContent ?? "";
    this.work.style.width = `${(100 * run.extractions[frame]) / data.queueAxes[0].most}%`;
    const route = findOf(run, point, tick)?.route ?? null;
    this.map?.draw(theme, { frame, isSearching, route, isPicked });
  }
}
