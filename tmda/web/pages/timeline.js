// The chart of counts beneath two runs. It follows the page's player, and a click moves that.

import { el } from "../common/dom.js";
import { playhead } from "../common/playhead.js";
import { loadPlotly } from "../common/plotly.js";

/**
 * @typedef {object} Timeline What the Compare page sends.
 * @property {Record<string, number[][]>} counts For each counter and run, a value per position.
 * @property {number} from The position at which the charts start.
 */

const RUNS = [
  { letter: "A", dash: "solid" },
  { letter: "B", dash: "4px,3px" },
];
const MARGIN = { l: 30, r: 8, t: 5, b: 5 };

/** The count that was chosen last. It outlasts a rerun of the page. */
let chosen = "";

class CountChart {
  /**
   * @param {Timeline} timeline
   * @param {() => void} onChoice Called when another count is chosen.
   */
  constructor({ counts, from }, onChoice) {
    this.counts = counts;
    this.from = from;
    const options = Object.keys(counts).map((name) => el("option", { selected: name === chosen }, name));
    this.choice = el("select", { "aria-label": "Count shown", onchange: onChoice }, ...options);
    this.last = this.series[0].length - 1;
    this.values = RUNS.map(({ letter }) => el("span", { class: `tl-run tl-${letter}` }));
    this.plot = el("div", { class: "tl-plot" });
    this.ahead = el("div", { class: "tl-ahead" });
    this.track = el("div", { class: "tl-track", title: "Click to go to this step" }, this.ahead);
    const header = el("header", {}, this.choice, ...this.values);
    const attributes = { class: "tmda-look tmda-timeline", "aria-label": "Counts over time" };
    this.element = el("section", attributes, header, this.plot, this.track);
    this.track.style.marginInline = `${MARGIN.l}px ${MARGIN.r}px`;
    this.track.onpointerdown = this.track.onpointermove = (event) => this.pointed(event);
  }

  get series() {
    return this.counts[this.choice.value];
  }

  /** @param {PointerEvent} event */
  pointed({ buttons, clientX }) {
    if (buttons !== 1) return;
    const { left, width } = this.track.getBoundingClientRect();
    playhead.request?.(Math.round(this.from + ((clientX - left) / width) * (this.last - this.from)));
  }

  /** @param {number} position */
  show(position) {
    const share = Math.max(position - this.from, 0) / (this.last - this.from);
    this.ahead.style.left = `${100 * share}%`;
    RUNS.forEach(({ letter }, run) => {
      this.values[run].textContent = `${letter} ${this.series[run][position] ?? 0}`;
    });
  }

  /** @param {import("../common/types.js").Plotly} plotly */
  draw(plotly) {
    const { clientWidth: width, clientHeight: height } = this.plot;
    if (!width || !height) return;
    const style = getComputedStyle(this.plot);
    const top = this.series.flat().reduce((most, value) => Math.max(most, value), 1);
    const data = RUNS.map(({ dash }, run) => ({
      y: this.series[run],
      mode: "lines",
      line: { color: style.color, dash, shape: "hv", width: 2 },
    }));
    const layout = {
      width,
      height,
      margin: MARGIN,
      showlegend: false,
      paper_bgcolor: "rgba(0,0,0,0)",
      plot_bgcolor: "rgba(0,0,0,0)",
      font: { color: style.color, family: style.fontFamily, size: 11 },
      xaxis: { visible: false, range: [this.from, this.last] },
      yaxis: {
        range: [-0.08 * top, 1.08 * top],
        tickvals: [0, top],
        gridcolor: style.getPropertyValue("--st-border-color").trim(),
        zeroline: false,
      },
    };
    plotly.react(this.plot, data, layout, { staticPlot: true });
  }
}

/** @param {{parentElement: HTMLElement, data: Timeline, signal: AbortSignal}} call */
export function mount({ parentElement, data, signal }) {
  const draw = async () => {
    chosen = chart.choice.value;
    chart.show(playhead.position);
    chart.draw(await loadPlotly());
  };
  const chart = new CountChart(data, draw);
  parentElement.append(chart.element);
  playhead.follow = (position) => chart.show(position);
  const sizes = new ResizeObserver(draw);
  sizes.observe(chart.element);

  signal.addEventListener("abort", () => {
    sizes.disconnect();
    chart.element.remove();
  });
}
