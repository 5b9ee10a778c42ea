// @ts-nocheck
// Cost space: a plane for two objectives, and parallel coordinates for any number.

import { el } from "../../common/dom.js";
import { escapePlotly } from "../../common/plotly.js";
import { PlotView } from "../../plot/panel.js";
import { drawable, hiddenAxes, strokes } from "../../plot/traces.js";
import { stepColour } from "../tape.js";
import { costPlane, parallelCoordinates } from "./cost_axes.js";
import { costExtents, costMarks, MARKS } from "./cost_marks.js";

const CROWD = 30;

export class CostView extends PlotView {
  constructor(stage) {
    super(stage, "costs", "Cost space");
    const { objectives } = this.run;
    this.extents = costExtents(this.run);
    this.pair = [2, 3].includes(objectives.length) ? [0, 1] : null;
    this.heading.after(el("span", { class: "tp-note" }, "paths are drawn at c̄"));
    this.legend = this.element.appendChild(el("div", { class: "tp-legend" }));
    if (objectives.length === 3) this.unzoom.before(this.pairChoice(objectives));
  }

  pairChoice(objectives) {
    const pairs = [[0, 1], [0, 2], [1, 2], null];
    const name = (pair) => pair?.map((i) => objectives[i]).join(" and ") ?? "all three";
    const onchange = ({ target }) => {
      this.pair = pairs[target.selectedIndex];
      this.setZoom(null);
    };
    const options = pairs.map((pair) => el("option", {}, name(pair)));
    return el("select", { "aria-label": "Objectives shown", onchange }, ...options);
  }

  layers(frame) {
    const marks = costMarks(frame.tape);
    const { project, range, layout, axes, beneath, above } = this.pair
      ? costPlane(this, frame, marks)
      : parallelCoordinates(this, frame);
    const points = this.markTraces(marks, frame.theme, project);
    this.showLegend(drawable([...beneath, ...points, ...above]), frame.theme);
    const bare = { ...layout, ...hiddenAxes(range) };
    return [
      { data: axes, layout: { ...bare, ...layout } },
      { data: [...beneath, ...points], layout: bare, live: true },
      { data: [...this.highlights(frame, project), ...above], layout: bare },
    ];
  }

  /** On screen the legend is plain HTML, which costs a step nothing. */
  showLegend(data, theme) {
    const entries = data.filter((trace) => trace.meta).map((trace) => [trace.name, trace.meta]);
    const shown = JSON.stringify([entries, theme.ink]);
    if (shown === this.legendShown) return;
    this.legendShown = shown;
    const entry = ([name, { glyph, colour }]) =>
      el("span", {}, el("b", { style: `color: ${theme[colour]}` }, glyph), name);
    this.legend.replaceChildren(...entries.reverse().map(entry));
  }

  savedFigure(frame) {
    const { data, layout } = super.savedFigure(frame);
    return {
      data: data.map((trace) => ({ ...trace, showlegend: Boolean(trace.meta) })),
      layout: {
        ...layout,
        width: this.width + 170 * frame.theme.scale,
        margin: { ...layout.margin, r: 170 * frame.theme.scale },
        showlegend: true,
      },
    };
  }

  /** One trace per kind of mark. `project` gives the points that stand for one cost. */
  markTraces(marks, theme, project) {
    return Object.entries(MARKS).map(([kind, { name, glyph, symbol, colour, size }]) => {
      const spots = this.thinned(marks[kind]).flatMap((item) => {
        const points = project(item.point);
        return [...points, ...(this.pair ? [] : [[null, null]])].map((at) => ({ ...item, at }));
      });
      const color = theme[colour];
      const solved = kind === "solution" || kind === "backward";
      const crowded = marks[kind].length > CROWD || !this.pair;
      return {
        x: spots.map((spot) => spot.at[0]),
        y: spots.map((spot) => spot.at[1]),
        name,
        meta: { glyph, colour },
        mode: this.pair ? "markers" : "lines+markers",
        line: { color, width: solved ? 2 : 1, dash: solved ? "solid" : "dot" },
        marker: {
          symbol,
          color,
          size: size * theme.scale * (crowded ? 0.75 : 1),
          line: { color, width: /open|thin/.test(symbol) ? 1.5 : 0 },
        },
        hoverinfo: "text",
        hovertext: spots.map((spot) => escapePlotly(spot.text)),
        customdata: spots.map(({ id }) => (id === undefined ? null : { path: id })),
      };
    });
  }

  /** A crowd of points, less those out of sight and those that another would all but hide. */
  thinned(items) {
    if (items.length <= CROWD) return items;
    if (!this.pair) return items.slice(-CROWD);
    const ranges = this.zoom ? [this.zoom.x, this.zoom.y] : this.pair.map((i) => this.extents[i]);
    const cells = new Map();
    for (const item of items) {
      const shares = ranges.map(
        ([low, high], axis) => (item.point[this.pair[axis]] - low) / (high - low),
      );
      if (shares.some((share) => share < 0 || share > 1)) continue;
      cells.set(String(shares.map((share) => Math.round(share * CROWD))), item);
    }
    return [...cells.values()];
  }

  /** Rings round the picked path and this step's path. */
  highlights({ tape, theme, picked }, project) {
    const ring = (id, color, size) => {
      const point = this.run.paths[id]?.point;
      const marker = {
        symbol: "circle-open",
        color,
        size: size * theme.scale,
        line: { width: 2.5 },
      };
      const style = { mode: "lines+markers", marker, line: { color, width: 3 } };
      return point && strokes([project(point)], style);
    };
    return [
      ring(picked?.path, theme.purple, 25),
      ring(tape.step.path, theme[stepColour(tape.step)], 18),
    ];
  }
}
