// @ts-nocheck
// What all Plotly views share: the panel, redrawing only on a change, the zoom, and saving.

import { el } from "../common/dom.js";
import { CLEAR, drawable, withShapes } from "./traces.js";

const PLOT_CONFIG = {
  displayModeBar: false,
  showSendToCloud: false,
  showTips: false,
  doubleClick: false, // it is still reported, and each view resets its own zoom
};

/**
 * A subclass has `layers(frame)`: Plotly figures that lie on top of each other, the lowest first.
 * Plotly redraws a whole figure for any change, so what seldom changes gets a layer of its own.
 * The layer that is `live` takes the pointer.
 */
export class PlotView {
  /** `stage` has `pick(pick)` and `redraw()`, and may have `hover(pick)`. */
  constructor(stage, name, title) {
    this.stage = stage;
    this.width = this.height = 0;
    this.name = name;
    this.drawn = [];
    /** @type {import("./types.js").Range | null} */
    this.zoom = null;
    this.heading = el("h3", {}, title);
    this.plot = el("div", { class: "tp-plot" });
    this.body = el("div", { class: "tp-body" }, this.plot);
    this.unzoom = this.tool("Reset zoom", `Reset the zoom: ${title}`, () => this.setZoom(null));
    this.unzoom.hidden = true;
    this.header = el("header", {}, this.heading, this.unzoom);
    const attributes = { class: "tp-panel", "data-view": name, "aria-label": title };
    this.element = el("section", attributes, this.header, this.body);
  }

  /** Adds buttons that save the figure. `fileName()` gives the file's name without its ending. */
  offerSaving(fileName) {
    for (const format of ["svg", "png"]) {
      const label = format.toUpperCase();
      const save = () => this.save(format, fileName());
      this.header.append(this.tool(label, `Save as ${label}: ${this.element.ariaLabel}`, save));
    }
  }

  tool(text, label, onclick) {
    return el("button", { type: "button", class: "tp-tool", "aria-label": label, onclick }, text);
  }

  /** `frame` has the theme and Plotly. In the player it also has the tape and what is picked. */
  draw(frame) {
    this.frame = frame;
    if (!this.width || !this.height) return;
    this.layers(frame).forEach((layer, i) => {
      const drawn = (this.drawn[i] ??= { element: this.plot.appendChild(el("div")) });
      if (layer === drawn.layer) return;
      const backing = i ? { paper_bgcolor: CLEAR, plot_bgcolor: CLEAR } : {};
      const layout = { ...this.baseLayout(frame.theme), ...backing, ...layer.layout };
      const figure = withShapes(drawable(layer.data), layout);
      const [before, text] = [drawn.text, JSON.stringify(figure)];
      Object.assign(drawn, { layer, text });
      if (text === before) return;
      // Plotly writes into the figure that it is given.
      const copy = JSON.parse(text);
      if (before === undefined) this.create(drawn.element, copy, layer.live);
      // `react` looks for what has changed, which pays only if that can be shapes alone.
      else if (copy.data.length) frame.plotly.redraw(Object.assign(drawn.element, copy));
      else frame.plotly.react(drawn.element, copy).then(restackShapes);
    });
  }

  /** The config is given only here, since Plotly lays the page out whenever it gets one. */
  create(element, figure, live) {
    const config = { ...PLOT_CONFIG, staticPlot: !live };
    this.frame.plotly.newPlot(element, { ...figure, config });
    if (live) this.listen(element);
  }

  /** Drops whatever was worked out from the widths of texts. */
  forget() {}

  /** Called when sizes change, so that no step has to ask the browser for them. */
  measure() {
    this.width = this.body.clientWidth;
    this.height = this.body.clientHeight;
  }

  baseLayout(theme) {
    return {
      width: Math.max(this.width, 10),
      height: Math.max(this.height, 10),
      margin: { l: 0, r: 0, t: 0, b: 0, autoexpand: false },
      paper_bgcolor: theme.paper,
      plot_bgcolor: theme.paper,
      font: { family: theme.font, color: theme.ink, size: 12 * theme.scale },
      showlegend: false,
      hovermode: "closest",
      hoverlabel: { bgcolor: theme.paper, bordercolor: theme.line, font: { color: theme.ink } },
    };
  }

  listen(plot) {
    plot.classList.add("tp-live");
    plot.on("plotly_click", ({ points }) => this.clicked(points[0].customdata));
    plot.on("plotly_hover", ({ points }) => this.stage.hover?.(points[0].customdata));
    plot.on("plotly_unhover", () => this.stage.hover?.(null));
    plot.on("plotly_doubleclick", () => this.setZoom(null));
    plot.on("plotly_relayout", (change) => {
      if (!Object.keys(change).some((key) => key.includes("axis.range"))) return;
      const { xaxis, yaxis } = plot.layout;
      this.setZoom({ x: [...xaxis.range], y: [...yaxis.range] });
    });
  }

  clicked(pick) {
    if (pick) this.stage.pick(pick);
  }

  setZoom(zoom) {
    this.zoom = zoom;
    this.unzoom.hidden = !zoom;
    for (const drawn of this.drawn) drawn.layer = drawn.text = null;
    this.stage.redraw();
  }

  purge() {
    for (const { element } of this.drawn) this.frame.plotly.purge(element);
  }

  /** The figure for a file, where a subclass may show more than on screen. */
  savedFigure(frame) {
    const layers = this.layers(frame);
    return { data: drawable(layers.flatMap((layer) => layer.data)), layout: layers[0].layout };
  }

  async save(format, fileName) {
    const { plotly } = this.frame;
    // A file cannot use the page's own font, so it is laid out in one that every machine has.
    const theme = { ...this.frame.theme, font: "Arial, Helvetica, sans-serif" };
    const { data, layout } = this.savedFigure({ ...this.frame, theme });
    const figure = structuredClone({ data, layout: { ...this.baseLayout(theme), ...layout } });
    const { width, height } = figure.layout;
    const scale = format === "png" ? 3 : 1;
    const href = await plotly.toImage(figure, { format, width, height, scale });
    el("a", { href, download: `${fileName}.${format}` }).click();
  }
}

/** `react` puts each shape that it changed on top, so the order would depend on the step before. */
function restackShapes(plot) {
  const shapes = [...plot.querySelectorAll(".shapelayer > [data-index]")];
  const inOrder = shapes.toSorted((a, b) => a.dataset.index - b.dataset.index);
  if (inOrder.some((shape, i) => shape !== shapes[i])) shapes[0].parentNode.append(...inOrder);
}
