// The queue's size over the clock. The first run's line is solid, and the second run's is dashed.

import { el } from "../common/dom.js";
import { drawAxes, Surface } from "./surface.js";

/** @import { Theme } from "../common/types.js" */
/** @import { Moment, ReplayData } from "./types.js" */

const TITLE = "Paths in the queue";

export class QueuePanel {
  /** @param {ReplayData} data */
  constructor(data) {
    const { runs } = data;
    this.data = data;
    this.surface = new Surface();
    const keys = runs.map((run) => el("span", {}, el("i", { class: "tr-line" }), run.title));
    this.element = el(
      "div",
      { class: "tr-panel tr-queue" },
      el(
        "header",
        {},
        el("h2", {}, TITLE),
        runs.length > 1 && el("p", { class: "tr-key" }, ...keys),
      ),
      el(
        "div",
        { class: "tr-drawing", role: "img", "aria-label": TITLE },
        this.surface.canvas,
      ),
    );
  }

  measure() {
    this.surface.measure();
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
      surface.pen.globalAlpha = 0.14;
      surface.polygon([origin, ...points, [now[0], origin[1]]], colour);
      surface.pen.globalAlpha = 1;
      surface.pen.setLineDash(i ? [3 * theme.scale, 4 * theme.scale] : []);
      surface.line(points, colour, 1.7 * theme.scale);
      surface.pen.setLineDash([]);
      surface.circle(now, 3.5 * theme.scale).fill(colour);
    }
  }
}
