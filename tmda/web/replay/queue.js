// The queue's size over the clock. The first run's line is solid, and the second run's is dashed.

import { el } from "../common/dom.js";
import { drawAxes, PlotPanel } from "./surface.js";

/** @import { Theme } from "../common/types.js" */
/** @import { Moment, ReplayData } from "./types.js" */

export class QueuePanel extends PlotPanel {
  /** @param {ReplayData} data */
  constructor(data) {
    const keys = data.runs.map((run) => el("span", {}, el("i", { class: "tr-line" }), run.title));
    super("queue", "Paths in the queue", keys.length > 1 && el("p", { class: "tr-key" }, ...keys));
    this.data = data;
  }

  /**
   * @param {Theme} theme
   * @param {Moment} moment
   */
  draw(theme, { tick }) {
    const { surface } = this;
    const { runs, queueAxes } = this.data;
    const [clock, size] = queueAxes;
    surface.clear();
    const { place } = drawAxes(surface, theme, [{ ...clock, name: "extractions" }, size], 0);
    for (const [i, run] of [...runs.entries()].reverse()) {
      const colour = i ? theme.muted : theme.ink;
      const points = run.queued
        .slice(0, run.frameAt[tick] + 1)
        .map((queued, frame) => place(run.extractions[frame] / clock.most, queued / size.most));
      const [now, origin] = [points[points.length - 1], place(0, 0)];
      surface.through([origin, ...points, [now[0], origin[1]]]).fill(colour, 0.14);
      surface.pen.setLineDash(i ? [3 * theme.scale, 4 * theme.scale] : []);
      surface.through(points).stroke(colour, 1.7 * theme.scale);
      surface.pen.setLineDash([]);
      surface.circle(now, 3.5 * theme.scale).fill(colour);
    }
  }
}
