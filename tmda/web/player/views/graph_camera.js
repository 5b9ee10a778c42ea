// Which part of the graph is in sight: all of it, a box that was dragged, or the step's surroundings.

import { clamp, distance } from "../../common/numbers.js";
import { arrange } from "../../graph/arrange.js";
import { keptWithin, squareAt } from "../../graph/shapes.js";

/** @import { Arrangement, Graph } from "../../graph/arrange.js" */
/** @import { Box, Type } from "../../graph/types.js" */
/** @import { Tape } from "../tape.js" */
/** @typedef {Box} Zoom A part of the whole drawing, in shares of its width and height. */

// So that stepping to and fro does not work the same drawings out again.
const MOST_KEPT = 12;

export class Camera {
  /** @type {Map<string, Arrangement>} */
  kept = new Map();

  /**
   * @param {Graph} graph
   * @param {number} width
   * @param {number} height
   * @param {Type} type
   */
  constructor(graph, width, height, type) {
    this.graph = graph;
    this.type = type;
    this.view = { x: width / 2, y: height / 2, width, height };
    this.whole = arrange(graph, this.view, type);
  }

  /** @param {Zoom | null} zoom The drawing is made afresh for it, so zooming in makes room. */
  drawing(zoom) {
    if (!zoom) return this.whole;
    const { view, kept } = this;
    const key = JSON.stringify(zoom);
    const centres = this.whole.centres.map(([x, y]) => [
      view.x + (x - zoom.x * view.width) / zoom.width,
      view.y + (y - zoom.y * view.height) / zoom.height,
    ]);
    const drawing = kept.get(key) ?? arrange(this.graph, view, this.type, centres);
    if (kept.size >= MOST_KEPT) kept.clear();
    kept.set(key, drawing);
    return drawing;
  }

  /**
   * The surroundings of the node that is being worked from, large enough for their labels.
   * @param {Tape} tape
   * @returns {Zoom | null}
   */
  following({ run, step }) {
    if (step.node === undefined) return null;
    const ends = step.named.arcs.flatMap((arc) => [run.arcs[arc].tail, run.arcs[arc].head]);
    const from = run.paths[step.current ?? -1]?.head ?? ends.find((end) => end !== step.node);
    const { view, whole } = this;
    const at = (/** @type {number} */ node) => {
      const [x, y] = whole.centres[node];
      return [x / view.width, y / view.height];
    };
    const [width, height] = this.sharesToFollow();
    let zoom = { ...squareAt(at(from ?? step.node)), width, height };
    // The view moves no further than it must to hold each of these, away from its edge.
    for (const node of [...ends, step.node]) {
      const reach = { ...squareAt(at(node)), width: 0.66 * width, height: 0.66 * height };
      zoom = { ...zoom, ...keptWithin(squareAt([zoom.x, zoom.y]), reach) };
    }
    const all = { x: 0.5, y: 0.5, width: 1, height: 1 };
    return width < 1 || height < 1 ? { ...zoom, ...keptWithin(zoom, all) } : null;
  }

  /** The shares of the width and the height at which a usual arc has room for its cost. */
  sharesToFollow() {
    const { graph, whole, view, type } = this;
    const median = (/** @type {number[]} */ values) =>
      values.sort((a, b) => a - b)[values.length >> 1];
    const widthOf = (/** @type {{width: number}[]} */ labels) =>
      (median(labels.map(({ width }) => width)) * type.scale) / whole.scale;
    const spans = graph.arcs.map(({ tail, head }) => [whole.centres[tail], whole.centres[head]]);
    const wanted = [widthOf(whole.costs) + widthOf(whole.names) + 70 * type.scale, 95 * type.scale];
    // The whole drawing is stretched to its panel, so each direction has its own usual arc.
    return [view.width, view.height].map((room, axis) => {
      const along = spans.filter(([a, b]) => Math.abs(a[axis] - b[axis]) > 0.5 * distance(a, b));
      const usual = median(along.map(([a, b]) => Math.abs(a[axis] - b[axis])));
      return usual ? clamp(usual / Math.min(wanted[axis], 0.38 * room), 0.02, 1) : 1;
    });
  }
}
