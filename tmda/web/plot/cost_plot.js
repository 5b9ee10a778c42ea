// The one plot of a small front: a plane for two objectives, three planes for three, and otherwise
// parallel coordinates.

import { el, setText } from "../common/dom.js";
import { escapePlotly } from "../common/plotly.js";
import { FILE_FONT } from "../panel/saving.js";
import { explained } from "../panel/tips.js";
import { costPlane, parallelCoordinates } from "./cost_axes.js";
import { MARKS } from "./cost_marks.js";
import { costPairs, PAIRS } from "./cost_pairs.js";
import { PlotView } from "./plot_view.js";
import { drawable, strokes, withHiddenAxes } from "./traces.js";

/** @import { Colour, Theme } from "../common/types.js" */
/** @import { Space } from "./cost_axes.js" */
/** @import { Frame, Mark, MarkKind, Scene } from "./types.js" */

const CROWD = 30;
const CROWDED =
  "A crowd leaves no room for every label and point. Point at a mark for its costs, enlarge the " +
  "panel, or drag to zoom. Of many pruned paths, only the newest are drawn.";

export class CostPlot extends PlotView {
  /** @type {string[]} */
  objectives = [];
  /** @type {number[][]} The [low, high] of each objective. */
  extents = [];
  /** @type {number[] | null} The two objectives of the plane, or null if all are shown. */
  pair = null;
  /** The most paths of one kind that parallel coordinates show. */
  mostLines = CROWD;
  /** With more points of one kind than this, the plane leaves out those that nearly coincide. */
  mostPoints = CROWD;
  /** @type {Record<string, string>} What each entry of the legend means. */
  tips = {};
  legendShown = "";
  /** @type {Frame | null} */
  frame = null;

  /**
   * @param {import("./plot_view.js").Host} host
   * @param {(frame: any) => Scene} sceneOf What to show, given the frame that `draw` gets.
   */
  constructor(host, sceneOf) {
    super(host);
    this.sceneOf = sceneOf;
    this.legend = this.element.appendChild(el("div", { class: "tp-legend" }));
    this.crowded = this.leftOut.appendChild(explained(el("span", { hidden: true }), CROWDED));
  }

  /**
   * @param {string[]} objectives
   * @param {number[][]} extents
   */
  setAxes(objectives, extents) {
    if (JSON.stringify([objectives, extents]) === JSON.stringify([this.objectives, this.extents]))
      return;
    if (objectives.length !== this.objectives.length)
      this.pair = objectives.length === 2 ? [0, 1] : null;
    Object.assign(this, { objectives, extents });
    if (this.zoom) this.setZoom(null);
  }

  get isParallel() {
    return !this.pair && this.objectives.length !== 3;
  }

  /**
   * With three objectives: offers each pair alone, where it can be zoomed.
   * @param {number[] | null} [chosen]
   */
  offerPairs(chosen = null) {
    const pairs = [null, ...PAIRS];
    const names = pairs.map((pair) => pair?.map((i) => this.objectives[i]).join(" and "));
    const options = names.map((name) => el("option", {}, name ?? "all three pairs"));
    const select = el("select", { "aria-label": "Objectives shown" }, ...options);
    select.onchange = () => {
      this.pair = pairs[select.selectedIndex];
      this.setZoom(null);
    };
    this.pair = chosen;
    select.selectedIndex = pairs.indexOf(chosen);
    this.unzoom.before(select);
  }

  /**
   * @param {Scene} scene
   * @param {Theme} theme
   * @returns {(Space & {suffix?: string})[]}
   */
  spaces(scene, theme) {
    if (this.pair) return [costPlane(this, this.pair, scene, theme)];
    if (this.isParallel) return [parallelCoordinates(this, scene, theme)];
    return costPairs(this, scene, theme);
  }

  /** @param {Frame} frame */
  draw(frame) {
    this.frame = frame;
    if (this.width && this.height) this.drawLayers(this.layers(frame), frame.theme);
  }

  /** @param {Frame} frame */
  layers(frame) {
    const [scene, { theme }] = [this.sceneOf(frame), frame];
    const drawn = Object.fromEntries(
      Object.entries(scene.marks).map(([kind, items]) => [kind, this.thinned(items)]),
    );
    const spaces = this.spaces({ ...scene, marks: drawn }, theme);
    /** @type {(tracesOf: (space: Space) => any[]) => any[]} */
    const inEach = (tracesOf) =>
      spaces.flatMap(({ suffix, ...space }) => {
        const axes = suffix ? { xaxis: `x${suffix}`, yaxis: `y${suffix}` } : {};
        return drawable(tracesOf(space)).map((/** @type {object} */ trace) => ({ ...trace, ...axes }));
      });
    const marks = [
      ...inEach(({ beneath }) => beneath),
      ...inEach(({ project }) => this.markTraces(scene, drawn, theme, project)),
    ];
    const top = inEach(({ project, above }) => [...ringTraces(scene, theme, project), ...above]);
    this.showLegend(
      [...marks, ...top].filter((trace) => !trace.xaxis),
      theme,
    );
    this.sayWhatIsHidden(
      scene,
      drawn,
      spaces.some((space) => space.hidesLabels),
    );
    const layout = Object.assign({}, ...spaces.map((space) => space.layout));
    const bare = withHiddenAxes(layout);
    return [
      { data: inEach(({ axes }) => axes), layout },
      { data: marks, layout: bare, live: true },
      { data: top, layout: bare },
    ];
  }

  /**
   * @param {Scene} scene
   * @param {Record<string, Mark[]>} drawn The scene's marks after thinning.
   * @param {boolean} [lacksRoom] Whether one of the scene's labels has found no room.
   */
  sayWhatIsHidden({ marks, hidesLabels, hidesPoints }, drawn, lacksRoom) {
    const isThinned = Object.entries(marks).some(
      ([kind, items]) => drawn[kind].length < this.inSight(items).length,
    );
    const hidden = [
      (hidesPoints || isThinned) && "points",
      !this.isParallel && (hidesLabels || lacksRoom) && "labels",
    ].filter(Boolean);
    setText(this.crowded, hidden.length ? `${hidden.join(", ")} hidden` : "");
    this.crowded.hidden = !hidden.length;
  }

  /**
   * On screen the legend is plain HTML, which costs a step nothing.
   * @param {{name: string, meta?: {kind: string, glyph: string, colour: Colour}}[]} traces
   * @param {Theme} theme
   */
  showLegend(traces, theme) {
    const entries = traces.flatMap(({ name, meta }) => (meta ? { name, ...meta } : []));
    const shown = JSON.stringify([entries, theme.ink]);
    if (shown === this.legendShown) return;
    this.legendShown = shown;
    const spans = entries.map(({ name, kind, glyph, colour }) => {
      const mark = el("b", { style: `color: ${theme[colour]}`, "aria-hidden": "true" }, glyph);
      return explained(el("span", {}, mark, name), this.tips[kind]);
    });
    this.legend.replaceChildren(...spans.reverse());
  }

  /** All layers as one figure, with Plotly's own legend. */
  picture() {
    const frame = /** @type {Frame} */ (this.frame);
    const theme = { ...frame.theme, font: FILE_FONT };
    const layers = this.layers({ ...frame, theme });
    const { layout } = layers[0];
    this.host.redraw(); // the file's font may have hidden other labels than the screen's
    const [width, height] = [170, 120].map((pixels) => pixels * theme.scale);
    const title = { text: this.crowded.textContent };
    const beside = {
      width: this.width + width,
      margin: { ...layout.margin, r: width },
      legend: { title },
    };
    const beneath = {
      height: this.height + height,
      margin: { l: 0, r: 0, t: 0, b: height, autoexpand: false },
      legend: { title, orientation: "h", y: 0, yanchor: "top" },
    };
    const isBeneath = "xaxis2" in layout; // the three pairs need the width
    const data = layers.flatMap((layer) => layer.data).map(({ fillpattern, ...trace }) => ({
      ...trace,
      // A browser would print the hatching as pixels, so a file has a grey shade instead.
      ...(fillpattern && { fillcolor: fillpattern.fgcolor, opacity: 0.25 }),
      showlegend: Boolean(trace.meta) && !trace.xaxis,
    }));
    const withLegend = { ...layout, ...(isBeneath ? beneath : beside), showlegend: true };
    return this.pictureOf({ data, layout: withLegend }, theme);
  }

  /**
   * One trace per kind of mark.
   * @param {Scene} scene
   * @param {Record<string, Mark[]>} drawn The scene's marks after thinning.
   * @param {Theme} theme
   * @param {Space["project"]} project
   */
  markTraces({ marks, legend }, drawn, theme, project) {
    return Object.entries(MARKS).map(([kind, { name, meaning, size }]) => {
      const items = marks[/** @type {MarkKind} */ (kind)] ?? [];
      const spots = (drawn[kind] ?? []).flatMap((item) => {
        const points = project(item.point);
        return [...points, ...(this.isParallel ? [[null, null]] : [])].map((at) => ({ ...item, at }));
      });
      const [color, { symbol, glyph }] = [theme[meaning], theme.shapes[meaning]];
      const solved = kind === "solution" || kind === "backward";
      const crowded = items.length > CROWD || this.isParallel;
      return {
        x: spots.map((spot) => spot.at[0]),
        y: spots.map((spot) => spot.at[1]),
        name: legend?.[kind] ?? name,
        meta: { kind, glyph, colour: meaning },
        mode: this.isParallel ? "lines+markers" : "markers",
        line: { color, width: solved ? 2 : 1, dash: solved ? "solid" : "dot" },
        marker: {
          symbol,
          color,
          size: size * theme.scale * (crowded ? 0.75 : 1),
          line: { color, width: /open|thin/.test(symbol) ? 1.5 : 0 },
        },
        hoverinfo: "text",
        hovertext: spots.map((spot) => escapePlotly(spot.text).replace(": ", "<br>")),
        customdata: spots.map(({ id }) => (id === undefined ? null : { path: id })),
      };
    });
  }

  /** @param {Mark[]} items */
  inSight(items) {
    const { pair, zoom } = this;
    if (!pair || !zoom) return items;
    return items.filter(({ point }) =>
      [zoom.x, zoom.y].every(([low, high], axis) => low <= point[pair[axis]] && point[pair[axis]] <= high),
    );
  }

  /**
   * A crowd of points, less those out of sight and those that another would all but hide.
   * @param {Mark[]} items
   */
  thinned(items) {
    const { pair } = this;
    if (items.length <= CROWD) return items;
    if (!pair) return items.slice(-this.mostLines);
    if (items.length <= this.mostPoints) return items;
    /** @type {number[][]} */
    const ranges = this.zoom ? [this.zoom.x, this.zoom.y] : pair.map((i) => this.extents[i]);
    /** @type {Map<string, Mark>} */
    const cells = new Map();
    for (const item of this.inSight(items)) {
      const shares = ranges.map(
        ([low, high], axis) => (item.point[pair[axis]] - low) / (high - low),
      );
      cells.set(String(shares.map((share) => Math.round(share * CROWD))), item);
    }
    return [...cells.values()];
  }
}

/** @type {(scene: Scene, theme: Theme, project: Space["project"]) => object[]} */
const ringTraces = ({ rings }, theme, project) =>
  rings.map(({ point, colour, size }) => {
    const [color, { symbol }] = [theme[colour], theme.shapes.current];
    return strokes([project(point)], {
      mode: "lines+markers",
      marker: { symbol, color, size: size * theme.scale, line: { width: 2.5 } },
      line: { color, width: 3 },
    });
  });
