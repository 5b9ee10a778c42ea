// The player's own views, held at the one step that a question is about.

import { el } from "../common/dom.js";
import { Player } from "../player/player.js";
import { LonePlot } from "../plot/lone_plot.js";

/** @import { Run } from "../player/types.js" */
/** @import { GraphView } from "../player/views/graph_view.js" */

// A graph with more arcs than this gets more room for its labels.
const MOST_ARCS_WHEN_SMALL = 12;

export class Scene extends Player {
  hasOpenedList = false;

  /**
   * @param {HTMLElement} parent
   * @param {Run} run
   * @param {string[]} views
   */
  constructor(parent, run, views) {
    const holder = el("div");
    parent.prepend(holder);
    parent.classList.toggle("xs-large", run.arcs.length > MOST_ARCS_WHEN_SMALL);
    parent.classList.toggle("xs-three-costs", run.objectives.length > 2);
    super(holder, { runs: [run], views, step: 1, stacked: true });
    this.graph = /** @type {GraphView} */ (this.stages[0].named.get("graph"));
    this.list = arcList(run);
    this.graph.element.after(this.list);
  }

  /** A question may need any label, so the list opens once if the graph has had to hide one. */
  draw() {
    super.draw();
    if (this.hasOpenedList || !this.graph.drawn?.missing.length) return;
    this.list.open = this.hasOpenedList = true;
  }

  /** No key takes it to another step. */
  seek() {
    super.seek(1);
  }
}

/** Points to choose from, in the player's cost space. A click on one ticks its box. */
export class PointsScene extends LonePlot {
  /**
   * @param {HTMLElement} parent
   * @param {{points: import("../plot/types.js").Mark[], objectives: string[]}} shown
   * @param {HTMLInputElement[]} boxes One for each point.
   */
  constructor(parent, { points, objectives }, boxes) {
    super(parent.appendChild(el("div")), (id) => boxes[id].click());
    const marks = { path: points.map((point, id) => ({ ...point, id })) };
    const labels = points.map((point) => ({ ...point, bold: true, always: true, ring: 20 }));
    const show = () => {
      const ticked = points.filter((_, id) => boxes[id].checked);
      /** @type {import("../plot/types.js").Scene["rings"]} */
      const rings = ticked.map(({ point }) => ({ point, colour: "picked", size: 20 }));
      this.show(objectives, { marks, labels, rings, dominating: [] });
    };
    for (const box of boxes) box.addEventListener("change", show);
    show();
  }
}

/**
 * For a screen reader, and for a screen on which some labels of the graph have no room.
 * @param {Run} run
 */
function arcList({ nodes, arcs, steps }) {
  const pis = steps[1].changes.flatMap(([table, key, value]) =>
    table === "pi" ? `π(${nodes[Number(key.split(":")[1])].name}) = ${value}` : [],
  );
  const lines = [...pis, ...arcs.map(({ name, label }) => `${name} ${label}`)];
  const list = el("ul", {}, ...lines.map((line) => el("li", {}, line)));
  return el("details", { class: "xs-arcs" }, el("summary", {}, "The graph as a list"), list);
}
