// A panel that Plotly draws: in layers, redrawn only on a change, with a zoom.

import { el } from "../common/dom.js";
import { loadPlotly } from "../common/plotly.js";
import { Panel } from "../panel/panel.js";
import { CLEAR, withShapes } from "./traces.js";

/** @import { Plotly, Theme } from "../common/types.js" */
/** @import { Range } from "./types.js" */
/** @typedef {{data: any[], layout: any, live?: boolean}} Layer The live one takes the pointer. */
/** @typedef {{path: number}} Pick */
/** @typedef {{pick(pick: Pick): void, hover?(pick: Pick | null): void, redraw(): void}} Host */

const PLOT_CONFIG = {
  displayModeBar: false,
  showSendToCloud: false,
  showTips: false,
  doubleClick: false, // it is still reported, and the view resets its own zoom
};

export class PlotView extends Panel {
  /** @type {{element: HTMLElement, text?: string}[]} Each layer, and the figure that it shows. */
  drawn = [];
  /** @type {Range | null} */
  zoom = null;
  /** @type {Plotly | null} */
  plotly = null;

  /** @param {Host} host */
  constructor(host) {
    super("costs", "Cost space");
    this.host = host;
    this.plot = this.body.appendChild(el("div", { class: "tp-plot" }));
    this.unzoom = this.addTool("Reset zoom", "Reset the zoom: Cost space", () => this.setZoom(null));
    this.unzoom.hidden = true;
  }

  get isLoading() {
    return !this.plotly;
  }

  async load() {
    try {
      this.plotly = await loadPlotly();
      this.host.redraw();
    } catch (error) {
      this.body.replaceChildren(el("p", { role: "alert" }, /** @type {Error} */ (error).message));
    }
  }

  /**
   * Plotly redraws a whole figure for any change, so what seldom changes gets a layer of its own.
   * @param {Layer[]} layers Figures that lie on top of each other, the lowest first.
   * @param {Theme} theme
   */
  drawLayers(layers, theme) {
    const plotly = /** @type {Plotly} */ (this.plotly);
    layers.forEach((layer, i) => {
      const drawn = (this.drawn[i] ??= { element: this.plot.appendChild(el("div")) });
      const backing = i ? { paper_bgcolor: CLEAR, plot_bgcolor: CLEAR } : {};
      const layout = { ...this.baseLayout(theme), ...backing, ...layer.layout };
      const [before, text] = [drawn.text, JSON.stringify(withShapes(layer.data, layout))];
      if (text === before) return;
      drawn.text = text;
      // Plotly writes into the figure that it is given.
      const figure = JSON.parse(text);
      if (before === undefined) {
        // The config is given only here, since Plotly lays the page out whenever it gets one.
        const config = { ...PLOT_CONFIG, staticPlot: !layer.live };
        plotly.newPlot(drawn.element, { ...figure, config });
        if (layer.live) this.listen(drawn.element);
      } else if (figure.data.length) plotly.redraw(Object.assign(drawn.element, figure));
      // `react` looks for what has changed, which pays only if that can be shapes alone.
      else plotly.react(drawn.element, figure).then(() => restackShapes(drawn.element));
    });
  }

  /** @param {Theme} theme */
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
      // A drag with the mouse zooms in. A finger scrolls the page instead, as it does on the graph.
      dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
      hoverlabel: { bgcolor: theme.paper, bordercolor: theme.line, font: { color: theme.ink } },
    };
  }

  /** @param {any} plot An element to which Plotly has added its events and its layout. */
  listen(plot) {
    /** @typedef {{points: {customdata: Pick | null}[]}} Pointed */
    const { host } = this;
    plot.classList.add("tp-live");
    plot.on("plotly_click", (/** @type {Pointed} */ { points: [{ customdata }] }) => {
      if (customdata) host.pick(customdata);
    });
    plot.on("plotly_hover", (/** @type {Pointed} */ { points }) =>
      host.hover?.(points[0].customdata),
    );
    plot.on("plotly_unhover", () => host.hover?.(null));
    plot.on("plotly_doubleclick", () => this.setZoom(null));
    plot.on("plotly_relayout", (/** @type {object} */ change) => {
      if (!Object.keys(change).some((key) => key.includes("axis.range"))) return;
      const { xaxis, yaxis } = plot.layout;
      this.setZoom({ x: [...xaxis.range], y: [...yaxis.range] });
    });
  }

  /** @param {Range | null} zoom */
  setZoom(zoom) {
    this.zoom = zoom;
    this.unzoom.hidden = !zoom;
    for (const drawn of this.drawn) drawn.text = "";
    this.host.redraw();
  }

  purge() {
    for (const { element } of this.drawn) this.plotly?.purge(element);
  }

  /**
   * A figure as an <svg> that needs no page.
   * @param {Layer} figure
   * @param {Theme} theme
   */
  async pictureOf({ data, layout }, theme) {
    const figure = structuredClone({ data, layout: { ...this.baseLayout(theme), ...layout } });
    const { width, height } = figure.layout;
    const address = await (await loadPlotly()).toImage(figure, { format: "svg", width, height });
    const text = decodeURIComponent(address.slice(address.indexOf(",") + 1));
    return new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
  }
}

/**
 * `react` puts each shape that it changed on top, so the order would depend on the step before.
 * @param {HTMLElement} plot
 */
function restackShapes(plot) {
  const shapes = [...plot.querySelectorAll(".shapelayer > [data-index]")];
  const index = (/** @type {Element} */ shape) => Number(shape.getAttribute("data-index"));
  const inOrder = shapes.toSorted((a, b) => index(a) - index(b));
  if (inOrder.some((shape, i) => shape !== shapes[i])) shapes[0].parentNode?.append(...inOrder);
}
