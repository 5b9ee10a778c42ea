// A cost plot outside the player. It follows its own size and the theme.

import { Redrawing } from "../common/redrawing.js";
import { readTheme } from "../common/theme.js";
import { extentsOf, heldExtents } from "./cost_marks.js";
import { CostPlot } from "./cost_plot.js";

/** @import { Point, Scene } from "./types.js" */

export class LonePlot extends Redrawing {
  /** @type {Scene} */
  scene = { marks: {}, labels: [], rings: [], dominating: [] };

  /**
   * @param {HTMLElement} element It gives the plot its size.
   * @param {(path: number) => void} onPick
   * @param {(path: number | null) => void} [onHover]
   */
  constructor(element, onPick, onHover) {
    super();
    this.element = element;
    /** @type {import("./plot_view.js").Host} */
    const host = {
      pick: ({ path }) => onPick(path),
      hover: (pick) => onHover?.(pick?.path ?? null),
      redraw: () => this.redraw(),
    };
    this.plot = new CostPlot(host, () => this.scene);
    this.plot.mostLines = Infinity; // no steps have to keep up with the pointer here
    element.classList.add("tmda-look", "tmda-plot");
    element.append(this.plot.element);
    this.sizes.observe(this.plot.body);
  }

  /**
   * @param {string[]} objectives
   * @param {Scene} scene
   * @param {(Point | null)[]} [reach] More points that the axes must hold.
   * @param {boolean} [holdsAxes] Whether the axes stay as they are, as far as they can.
   */
  show(objectives, scene, reach = [], holdsAxes = false) {
    this.scene = scene;
    const points = Object.values(scene.marks).flatMap((marks) => marks.map((mark) => mark.point));
    const needed = extentsOf([...points, ...reach], objectives.length);
    this.plot.setAxes(objectives, holdsAxes ? heldExtents(this.plot.extents, needed) : needed);
    this.redraw();
  }

  draw() {
    // Plotly is large, so it is not fetched for a plot that is hidden.
    if (!this.element.offsetWidth || !this.plot.objectives.length) return;
    if (this.plot.isLoading) return void this.plot.load();
    this.plot.measure();
    this.plot.draw({ theme: readTheme(this.element) });
    this.element.dataset.ready = "";
  }

  destroy() {
    super.destroy();
    this.plot.purge();
  }
}
