// One run's views. Text changes at once (`show`), and drawings at the next frame (`draw`).

import { el } from "../common/dom.js";
import { icon } from "../common/icons.js";
import { Panel } from "../panel/panel.js";
import { explained } from "../panel/tips.js";
import { samePick, Tape } from "./tape.js";
import { CostView } from "./views/cost_view.js";
import { GraphView } from "./views/graph_view.js";
import { ListView } from "./views/list_views.js";
import { NarrationView } from "./views/narration_view.js";
import { QueueView } from "./views/queue_view.js";
import { lineHeight } from "./views/sheet.js";
import { TableView } from "./views/table_view.js";
import { CodeView, CountersView, HistoryView, LineView } from "./views/text_views.js";

/** @import { Player } from "./player.js" */
/** @import { Pick, Run, View } from "./types.js" */

/** @type {Record<string, new (stage: Stage, name: string) => View>} */
const VIEW_CLASSES = {
  line: LineView,
  code: CodeView,
  graph: GraphView,
  costs: CostView,
  queue: QueueView,
  lists: ListView,
  permanent: ListView,
  table: TableView,
  history: HistoryView,
  counters: CountersView,
};

export class Stage {
  /** @type {Pick | null} */
  picked = null;
  /** @type {Pick | null} What the page's text points at. It is lit like a pick, with no history. */
  pointed = null;

  /**
   * @param {Player} player
   * @param {Run} run
   * @param {string} [title]
   * @param {Stage} [earlier] The one that this stage replaces, on the same graph.
   */
  constructor(player, run, title, earlier) {
    this.player = player;
    this.title = title;
    this.tape = new Tape(run);
    this.before = player.options.whatIf?.before;
    this.changedArcs = player.options.whatIf?.arcs;
    /** @type {Stage | undefined} It is let go once the views have taken what they keep. */
    this.earlier = earlier;
    /** @type {NarrationView} */
    this.narration = new NarrationView(this.tape);
    const names = [...player.layout.offered, "history"];
    /** @type {Map<string, View>} */
    this.named = new Map(names.map((name) => [name, new VIEW_CLASSES[name](this, name)]));
    this.earlier = undefined;
    /** @type {View[]} */
    this.views = [this.narration, ...this.named.values()];
    this.panels = this.views.filter((view) => view instanceof Panel);
    this.bodies = this.panels.map((panel) => panel.body);
    for (const panel of this.panels) this.offerEnlarging(panel);

    /** @type {(...names: string[]) => (HTMLElement | undefined)[]} */
    const elements = (...names) => names.map((name) => this.named.get(name)?.element);
    const main = el(
      "div",
      { class: "tp-main" },
      el("div", { class: "tp-row tp-plots" }, ...elements("graph", "costs")),
      el("div", { class: "tp-row tp-sheets" }, ...elements("queue", "lists", "permanent")),
      el("div", { class: "tp-row tp-tables" }, ...elements("table")),
    );
    const side = el("div", { class: "tp-side" }, ...elements("code", "history"));
    this.groups = [side, ...main.querySelectorAll("div.tp-row"), main];
    this.element = el(
      "div",
      { class: "tp-stage" },
      title && el("h2", { class: "tp-one-line" }, title),
      this.narration.element,
      ...elements("line"),
      el("div", { class: "tp-views" }, side, main),
      ...elements("counters"),
    );
  }

  /** @param {Panel} panel */
  offerEnlarging(panel) {
    const { player } = this;
    const enlarge = panel.addTool("", `Enlarge: ${panel.element.ariaLabel}`, () =>
      player.change({ enlarged: panel.name }),
    );
    enlarge.classList.add("tp-enlarge");
    enlarge.append(icon("enlarge"));
  }

  /**
   * The height that the queue's rows need at their most, or 0 if the queue is not shown.
   * @param {import("../common/types.js").Theme} theme
   * @param {number} mostLines
   */
  queueHeight(theme, mostLines) {
    const queue = this.named.get("queue");
    const isShown = queue instanceof QueueView && !queue.element.hidden;
    return isShown ? Math.ceil(Math.min(queue.lines, mostLines) * lineHeight(theme)) + 2 : 0;
  }

  /** @param {string[]} shown */
  arrange(shown) {
    for (const [name, { element }] of this.named)
      element.hidden = !shown.includes(name) || (name === "history" && !this.picked);
    for (const group of this.groups)
      group.toggleAttribute("hidden", !group.querySelector(".tp-panel:not([hidden])"));
  }

  /** @param {number} step */
  seek(step) {
    const { tape } = this;
    tape.seek(step);
    for (const view of this.views) view.show?.(this);
    const { panels, preprocessingPanels } = tape.run.help;
    for (const { title, name } of this.panels)
      explained(title, (tape.inDijkstra && preprocessingPanels[name]) || panels[name]);
  }

  /** @param {Pick | null} pick Picking the same again lets go of it. */
  pick(pick) {
    this.picked = samePick(pick, this.picked) ? null : pick;
    this.seek(this.tape.position);
    const { layout, hasPick } = this.player;
    this.player.change(!hasPick && layout.enlarged === "history" ? { enlarged: null } : {});
  }

  /** @param {Pick | null} pick */
  point(pick) {
    this.pointed = pick;
    this.redraw();
  }

  redraw() {
    this.player.redraw();
  }

  /** @param {number} step */
  goTo(step) {
    const { frames, stages } = this.player;
    this.player.jump(frames.findIndex((frame) => frame[stages.indexOf(this)] === step));
  }
}
