// @ts-nocheck
// One run's views. Text changes at once (`show`), and plots at the next frame (`draw`).

import { el } from "../common/dom.js";
import { PlotView } from "../plot/panel.js";
import { samePick, Tape } from "./tape.js";
import { CostView } from "./views/cost_view.js";
import { GraphView } from "./views/graph_view.js";
import { ListsView, PermanentView } from "./views/list_views.js";
import { QueueView } from "./views/queue_view.js";
import { CodeView, CountersView, HistoryView, NarrationView } from "./views/text_views.js";

const VIEW_CLASSES = {
  code: CodeView,
  graph: GraphView,
  costs: CostView,
  queue: QueueView,
  lists: ListsView,
  permanent: PermanentView,
  counters: CountersView,
};

export class Stage {
  /** `player` has `redraw()` and `goToStep(stage, step)`. */
  constructor(player, run, viewNames, title) {
    this.player = player;
    this.tape = new Tape(run);
    this.picked = null;
    const views = { narration: new NarrationView(), history: new HistoryView(this) };
    for (const name of viewNames) views[name] = new VIEW_CLASSES[name](this);
    this.narration = views.narration.element;
    this.views = Object.values(views);
    for (const plot of this.plots) plot.offerSaving(() => `${plot.name}-step-${this.tape.position}`);

    const group = (kind, ...names) => {
      const elements = names.map((name) => views[name]?.element).filter(Boolean);
      return elements.length ? el("div", { class: kind }, ...elements) : null;
    };
    const plots = group("tp-row tp-plots", "graph", "costs");
    const sheets = group("tp-row tp-sheets", "queue", "lists", "permanent");
    this.element = el(
      "div",
      { class: "tp-stage" },
      title && el("h2", {}, title),
      views.narration.element,
      el(
        "div",
        { class: "tp-views" },
        group("tp-side", "code", "history"),
        el("div", { class: "tp-main" }, plots, sheets),
      ),
      views.counters?.element,
    );
  }

  get plots() {
    return this.views.filter((view) => view instanceof PlotView);
  }

  seek(step) {
    this.tape.seek(step);
    for (const view of this.views) view.show?.(this);
  }

  get drawables() {
    return this.views.filter((view) => view.draw);
  }

  /** `pick` is {path}, {node} or null. Picking the same again lets go of it. */
  pick(pick) {
    this.picked = samePick(pick, this.picked) ? null : pick;
    this.seek(this.tape.position);
    this.redraw();
  }

  redraw() {
    this.player.redraw();
  }

  goTo(step) {
    this.player.goToStep(this, step);
  }
}
