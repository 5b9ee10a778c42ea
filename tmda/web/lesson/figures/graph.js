// A frame's graph, drawn as the player draws it.

import { el, svg } from "../../common/dom.js";
import { arrange } from "../../graph/arrange.js";
import { Drawing } from "../../graph/drawing.js";

/** @import { Theme } from "../../common/types.js" */
/** @import { Frame, GraphData, Lit } from "../types.js" */

export class FrameGraph {
  drawing = new Drawing(svg("svg", { role: "img", "aria-label": "The graph" }));
  element = el("div", { class: "ls-graph" }, this.drawing.element);
  /** What the drawing was last arranged for. */
  arranged = "";

  /** @param {GraphData[]} graphs */
  constructor(graphs) {
    this.graphs = graphs;
  }

  /**
   * @param {Frame} frame
   * @param {Theme} theme
   * @param {Lit | null} lit
   */
  draw(frame, theme, lit) {
    const { drawing } = this;
    const { clientWidth: width, clientHeight: height } = this.element;
    const arranged = JSON.stringify([frame.graph, frame.values, width, height, theme]);
    if (arranged !== this.arranged) {
      const graph = this.graphs[frame.graph ?? 0];
      const view = { x: width / 2, y: height / 2, width, height };
      const drawn = arrange({ ...graph, values: frame.values }, view, theme);
      drawing.lay(graph, drawn);
      drawing.drawLabels([...drawn.placed].map(([label, { x, y, to }]) => ({ ...label, x, y, to })));
      this.arranged = arranged;
    }
    drawing.mark("tp-current", { arcs: frame.litArcs, nodes: [frame.litNode ?? undefined] });
    drawing.mark("tp-picked", { arcs: lit?.arcs, nodes: [lit?.node] });
  }
}
