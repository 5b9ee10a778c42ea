// The front as it grows. The first run's points are filled, and the second run's are rings.

import { el, setText } from "../common/dom.js";
import { cheapest, clamp, distance } from "../common/numbers.js";
import { findOf, foundPoints, longest, SIDES } from "./data.js";
import { drawAxes, PlotPanel } from "./surface.js";

/** @import { Theme } from "../common/types.js" */
/** @import { Moment, ReplayData, Run } from "./types.js" */

const NO_POINT = "Each efficient path appears here when it is found.";
const REACH_PIXELS = 30;

export class FrontPanel extends PlotPanel {
  /**
   * @param {ReplayData} data
   * @param {{pick(point: number | null): void, redraw(): void}} replay
   * @param {HTMLElement[]} buttons
   */
  constructor(data, replay, buttons) {
    const { front, runs } = data;
    const choices = ["Horizontal axis", "Vertical axis"].map((name, i) =>
      el(
        "select",
        { "aria-label": name, title: name, onchange: () => replay.redraw() },
        ...front.axes.map((axis, j) => el("option", { selected: i === j }, axis.name)),
      ),
    );
    const axes = front.axes.length > 2 && el("span", { class: "tr-axes" }, ...choices);
    super("front", "Pareto front", axes);
    this.data = data;
    this.choices = choices;
    /** @type {{point: number, at: number[]}[]} The points on screen. */
    this.marks = [];
    const { canvas } = this.surface;
    canvas.addEventListener("click", (event) => replay.pick(this.pointNear(event)));
    canvas.addEventListener("pointermove", (event) => {
      canvas.style.cursor = this.pointNear(event) === null ? "" : "pointer";
    });

    this.kind = el("b");
    this.cost = el("span");
    this.route = el("span", { class: "tr-route" });
    this.readout = el(
      "p",
      { role: "status", "aria-label": "Route" },
      this.kind,
      this.cost,
      " ",
      this.route,
    );
    const routes = runs.flatMap((run) => run.finds.map((find) => find?.text ?? ""));
    const room = longest([NO_POINT, `Newest:  ${longest(front.costs)}  ${longest(routes)}`]);
    const keys = runs.flatMap((run, i) => this.keysOf(run, i));
    this.element.append(
      el(
        "footer",
        {},
        el("p", { class: "tr-key" }, ...keys, front.note || "Pick a point to see its route."),
        ...buttons,
      ),
      // It can scroll, so the keyboard must reach it.
      el("div", { class: "tr-point tr-steady", tabindex: 0 }, this.readout, el("p", {}, room)),
    );
  }

  /**
   * @param {Run} run
   * @param {number} index
   */
  keysOf(run, index) {
    const { runs } = this.data;
    /** @type {(mark: string, text: string) => HTMLElement} */
    const key = (mark, text) => el("span", {}, el("i", { class: mark }), text);
    if (index) return [key("tr-ring", run.title)];
    if (run.sides === 1) return runs.length > 1 ? [key("tr-diamond", run.title)] : [];
    const name = runs.length > 1 ? `${run.title} ` : "";
    return SIDES.map((side, i) => key(`tr-diamond tr-side-${i}`, i ? side : name + side));
  }

  /** @param {MouseEvent} event */
  pointNear({ offsetX, offsetY }) {
    const away = (/** @type {{at: number[]}} */ mark) => distance(mark.at, [offsetX, offsetY]);
    const nearest = cheapest(this.marks, away);
    return nearest && away(nearest) <= REACH_PIXELS ? nearest.point : null;
  }

  /**
   * @param {Theme} theme
   * @param {Moment} moment
   */
  draw(theme, moment) {
    const { surface } = this;
    const { front, runs } = this.data;
    const { tick } = moment;
    const [across, chosen] = this.choices.map((choice) => front.axes[choice.selectedIndex]);
    const up = front.axes.length > 1 ? chosen : null;
    surface.clear();
    const grid = drawAxes(surface, theme, [across, up ?? { ticks: [] }], 12 * theme.scale);
    this.marks = foundPoints(runs, tick).map((point) => ({
      point,
      at: grid.place(across.values[point], up?.values[point] ?? 0.5),
    }));
    if (front.axes.length === 2 && this.marks.length) this.drawDominated(theme, grid);

    const size = theme.scale * clamp(55 / Math.sqrt(front.costs.length), 2, 6);
    const colours = [theme.front, theme.backward];
    for (const { point, at } of this.marks) {
      if (runs[1] && findOf(runs[1], point, tick))
        surface.circle(at, 1.35 * size).stroke(theme.muted, clamp(size / 6, 0.5, 2));
    }
    for (const { point, at } of this.marks) {
      const find = findOf(runs[0], point, tick);
      if (!find) continue;
      // As in the player, the points are diamonds, and those of the backward side are wider.
      const [[x, y], wide, high] = find.side ? [at, 1.3 * size, 0.75 * size] : [at, size, size];
      const corners = [[x - wide, y], [x, y - high], [x + wide, y], [x, y + high]];
      surface.through(corners).fill(colours[find.side]);
    }
    const shown = this.marks.find(({ point }) => point === moment.point);
    if (shown) {
      surface.circle(shown.at, size + 6 * theme.scale).stroke(theme.paper, 5 * theme.scale);
      surface.stroke(moment.isPicked ? theme.picked : theme.front, 2.2 * theme.scale);
    }
    this.describe(moment);
  }

  /**
   * With two objectives, all above and to the right of a point is dominated.
   * @param {Theme} theme
   * @param {{top: number, right: number}} grid
   */
  drawDominated(theme, { top, right }) {
    const { surface, marks } = this;
    const stairs = marks.flatMap(({ at }, i) => [at, [marks[i + 1]?.at[0] ?? right, at[1]]]);
    surface.through([[marks[0].at[0], top], ...stairs, [right, top]]).fill(theme.front, 0.13);
  }

  /** @param {Moment} moment */
  describe({ tick, point, isPicked }) {
    const { front, runs } = this.data;
    const find = runs.map((run) => findOf(run, point, tick)).find(Boolean);
    // A screen reader says a point that was picked, but not each one that goes by.
    this.readout.ariaLive = isPicked ? "polite" : "off";
    setText(this.kind, find ? `${isPicked ? "Picked" : "Newest"}: ` : "");
    setText(this.cost, point === null ? NO_POINT : front.costs[point]);
    setText(this.route, find?.text ?? "");
  }
}
