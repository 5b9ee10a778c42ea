// The player: one set of controls, and a stage for each run. It holds no algorithm.

import { el } from "../common/dom.js";
import { listenForKeys } from "../common/keys.js";
import { clamp } from "../common/numbers.js";
import { playhead } from "../common/playhead.js";
import { fillWindow, Redrawing } from "../common/redrawing.js";
import { readTheme } from "../common/theme.js";
import { Tips } from "../panel/tips.js";
import { ACTIONS } from "./actions.js";
import { Controls } from "./controls.js";
import { Layout, LINK_FIELDS } from "./layout.js";
import { samePlace } from "./place.js";
import { Stage } from "./stage.js";
import { WhatIf } from "./what_if.js";

/** @import { Options, Step, View } from "./types.js" */

const MS_PER_STEP = 1600;
const SCRUB_FRAME_MS = 40;
// A longer queue scrolls, or it would take the room of the plots.
const MOST_QUEUE_LINES = 8;
const URL_DELAY_MS = 300;

/** @type {(outcome: NonNullable<Options["outcome"]>) => HTMLElement} */
const outcomeLine = ({ text, isWrong }) =>
  el("p", { class: "tp-outcome", "data-testid": "outcome", "data-wrong": isWrong }, text);

export class Player extends Redrawing {
  position = 0;
  speed = 1;
  playing = false;
  scrubbing = false;
  page = location.pathname;
  /** @type {Stage[]} */
  stages = [];
  /** @type {Map<View, Stage>} The views that do not yet show the current step. */
  stale = new Map();
  /** @type {number | null} */
  stepInUrl = null;
  timer = 0;
  urlTimer = 0;

  /**
   * @param {HTMLElement} parent
   * @param {Options} options
   * @param {{layout: Layout, stages: Stage[], speed: number}} [earlier] The player before. Its
   *   layout is kept unless the link has one, and its place unless the options name a step.
   */
  constructor(parent, options, earlier) {
    super();
    const { runs, views, titles, height, frames } = options;
    this.options = options;
    this.ownsPage = !height && !options.stacked;
    this.layout = new Layout(views, runs.length, this.ownsPage, options.leftOut);
    this.layout.stacked = Boolean(options.stacked);
    const query = options.layout ?? new URLSearchParams(location.search);
    if (!LINK_FIELDS.some((field) => query.has(field))) earlier?.layout.write(query);
    if (this.ownsPage) this.layout.read(query);
    if (earlier) this.speed = earlier.speed;

    // A graph keeps its title through an edit, and one with none may get one on Build.
    const title = earlier?.stages[0].tape.run.graphTitle;
    const kept = earlier && (!title || title === runs[0].graphTitle) ? earlier.stages : [];
    // In a loop, since a closure would keep every earlier player in memory.
    for (const [i, run] of runs.entries())
      this.stages.push(new Stage(this, run, titles?.[i], kept[i]));
    this.views = this.stages.flatMap((stage) => stage.views);
    this.frames = frames ?? runs[0].steps.map((_, step) => [step]);
    this.last = this.frames.length - 1;
    this.searchStart = this.positionsOf((step) => step.line === "start")[0];
    const extractions = this.positionsOf((step) => step.kind === "Extracted");
    this.stops = [0, this.searchStart, ...extractions, this.last];

    /** @type {Controls} */
    this.controls = new Controls(this);
    this.stages.at(-1)?.narration.text.before(this.controls.skip);
    const stages = el("div", { class: "tp-stages" }, ...this.stages.map((stage) => stage.element));
    /** @type {WhatIf} */
    this.whatIf = new WhatIf(this);
    const panels = this.stages[0].element.querySelector(".tp-views");
    panels?.before(this.whatIf.element, this.controls.tabs);
    const attributes = { class: "tmda-look tmda-player", tabindex: -1, "data-runs": runs.length };
    const parts = [this.controls.element, options.outcome && outcomeLine(options.outcome), stages];
    this.root = parent.appendChild(el("div", attributes, ...parts));
    this.root.dataset.objectives = String(runs[0].objectives.length);
    this.root.classList.toggle("tp-compact", !this.ownsPage);
    if (height) this.root.style.setProperty("--height", `${height}px`);

    const { signal } = this.listening;
    this.tips = new Tips(this.root, signal);
    listenForKeys(/** @type {Player} */ (this), signal, ACTIONS);
    if (this.ownsPage) playhead.request = (position) => this.scrub(position);
    for (const element of [document.body, stages, ...this.stages.flatMap((stage) => stage.bodies)])
      this.sizes.observe(element);

    this.arrange();
    this.seek(options.step ?? this.placeAfter(kept));
  }

  /**
   * Where to start if no step is named.
   * @param {Stage[]} earlier
   */
  placeAfter(earlier) {
    const { stages, frames } = this;
    // Preprocessing is much the same in two runs, so they start where the search does.
    if (earlier.length !== stages.length) return stages.length > 1 ? this.searchStart : 0;
    // Of two runs, the one that has finished waits in an earlier iteration.
    const iterations = earlier.map(({ tape }) => tape.step.iteration);
    const run = iterations.indexOf(Math.max(...iterations));
    const step = samePlace(earlier[run].tape, stages[run].tape.run);
    return frames.findIndex((frame) => frame[run] === step);
  }

  /** The graph and the algorithms, as the start of a file's name. */
  get fileStem() {
    const { runs } = this.options;
    const { graphTitle, nodes, source, target } = runs[0];
    const graph = graphTitle || `${nodes[source].name} to ${nodes[target].name}`;
    const words = [graph, ...runs.map((run) => run.title.split(" ")[0])].join(" ");
    return (words.toLowerCase().match(/[\p{L}\d]+/gu) ?? []).join("-").slice(-80);
  }

  get hasPick() {
    return this.stages.some((stage) => stage.picked);
  }

  /**
   * The positions at which some run arrives at a step that passes `test`.
   * @param {(step: Step) => boolean} test
   */
  positionsOf(test) {
    const { frames, stages } = this;
    const arrives = (/** @type {number} */ position) =>
      frames[position].some(
        (step, i) => step !== frames[position - 1]?.[i] && test(stages[i].tape.run.steps[step]),
      );
    return [...frames.keys()].filter(arrives);
  }

  /** @param {number} position */
  seek(position) {
    this.position = clamp(Math.trunc(position), 0, this.last);
    this.tips.show(null);
    const hadFocus = this.root.contains(document.activeElement);
    this.stages.forEach((stage, i) => stage.seek(this.frames[this.position][i]));
    this.controls.show();
    // The step may have taken away the word or the button that had the focus, and with it the keys.
    if (hadFocus && !document.activeElement?.matches(".tmda-player :not([hidden], [hidden] *)"))
      this.root.focus({ preventScroll: true });
    if (this.ownsPage) playhead.announce(this.position);
    this.redraw();
    this.updateUrl();
  }

  /**
   * A move by the user, which ends playing.
   * @param {number} position
   */
  jump(position) {
    this.setPlaying(false);
    this.seek(position);
  }

  /** @param {number} position */
  scrub(position) {
    this.scrubbing = true;
    this.jump(position);
  }

  /** @param {1 | -1} direction */
  iterate(direction) {
    const { stops, position } = this;
    const next =
      direction > 0
        ? stops.find((stop) => stop > position)
        : stops.findLast((stop) => stop < position);
    this.jump(next ?? position);
  }

  /** @param {boolean} playing */
  setPlaying(playing) {
    clearTimeout(this.timer);
    this.playing = playing;
    if (playing) {
      this.seek(this.position === this.last ? 0 : this.position + 1);
      this.playing = this.position < this.last;
      if (this.playing)
        this.timer = setTimeout(() => this.setPlaying(true), MS_PER_STEP / this.speed);
    }
    this.controls.show();
  }

  /** @param {number} speed */
  setSpeed(speed) {
    this.speed = speed;
    if (this.playing) this.setPlaying(true);
  }

  /**
   * Shows the layout as it is after these changes, and after any made to it directly.
   * @param {Partial<Layout>} [changes]
   */
  change(changes) {
    Object.assign(this.layout, changes);
    const hadFocus = this.root.contains(document.activeElement);
    this.arrange();
    if (hadFocus && !document.activeElement?.getClientRects().length)
      this.root.focus({ preventScroll: true });
    this.refresh();
    this.updateUrl();
  }

  arrange() {
    const { layout, root, hasPick } = this;
    root.classList.toggle("tp-projector", layout.projecting);
    root.classList.toggle("tp-alone", Boolean(layout.alone(hasPick)));
    root.dataset.size = layout.size;
    for (const stage of this.stages) stage.arrange(layout.shown(hasPick));
    this.controls.showLayout();
  }

  escape() {
    if (this.hasPick) for (const stage of this.stages) stage.pick(null);
    else if (this.layout.enlarged) this.change({ enlarged: null });
    else this.change({ projecting: false });
  }

  /**
   * After a rerun of the page. Only a step that Python has changed moves the player.
   * @param {Options} options
   */
  resume({ step = null, query, refusal, recordAgain }) {
    if (step !== null && step !== this.options.step && step !== this.stepInUrl) this.jump(step);
    Object.assign(this.options, { step, query, refusal, recordAgain });
    this.whatIf.show();
    this.refresh();
    this.updateUrl();
  }

  link() {
    const url = new URL(location.href);
    if (this.options.query) url.search = String(new URLSearchParams(this.options.query));
    url.searchParams.set("step", String(this.position));
    this.layout.write(url.searchParams);
    return url.href;
  }

  /** After a pause, since browsers limit how often the address may change. */
  updateUrl() {
    // A notebook's frame has the address about:srcdoc, which cannot be changed.
    if (!this.ownsPage || location.protocol === "about:") return;
    clearTimeout(this.urlTimer);
    this.urlTimer = setTimeout(() => {
      if (location.pathname !== this.page || !this.root.isConnected) return;
      this.stepInUrl = this.position;
      history.replaceState(history.state, "", this.link());
    }, URL_DELAY_MS);
  }

  redraw() {
    for (const stage of this.stages) for (const view of stage.views) this.stale.set(view, stage);
    delete this.root.dataset.drawn;
    super.redraw();
  }

  draw() {
    if (!this.root.isConnected) return;
    const theme = (this.theme ??= this.measure());
    // While the scrubber is dragged the views take turns, so that it keeps up with the pointer.
    const deadline = this.scrubbing ? performance.now() + SCRUB_FRAME_MS : Infinity;
    for (const [view, stage] of this.stale) {
      const [tape, picked] = [stage.tape, stage.pointed ?? stage.picked];
      if (performance.now() > deadline) return super.redraw();
      const isShown = !view.element.hidden;
      if (isShown && view.isLoading) continue;
      this.stale.delete(view);
      if (isShown) view.draw?.({ tape, picked, theme });
    }
    this.scrubbing = false;
    if (!this.stale.size) this.root.dataset.drawn = String(this.position);
  }

  measure() {
    const { root, layout } = this;
    layout.fit(root.clientWidth, innerHeight);
    this.arrange();
    if (this.ownsPage && !layout.projecting) fillWindow(root);
    const heights = this.stages.map((stage) => stage.narration.reserve());
    root.style.setProperty("--sentence-height", `${Math.max(...heights)}px`);
    const theme = readTheme(root);
    const queues = this.stages.map((stage) => stage.queueHeight(theme, MOST_QUEUE_LINES));
    root.style.setProperty("--queue-height", `${Math.max(...queues)}px`);
    for (const view of this.views) view.measure?.();
    return theme;
  }

  destroy() {
    super.destroy();
    clearTimeout(this.timer);
    clearTimeout(this.urlTimer);
    for (const view of this.views) view.purge?.();
    this.root.remove();
  }
}
