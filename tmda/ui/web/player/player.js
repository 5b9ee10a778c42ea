// @ts-nocheck
// The player: one set of controls, and a stage for each run. It holds no algorithm.

import { el } from "../common/dom.js";
import { listenForKeys } from "../common/keys.js";
import { clamp } from "../common/numbers.js";
import { announcePosition, onPositionRequest } from "../common/playhead.js";
import { loadPlotly } from "../common/plotly.js";
import { forgetTextWidths } from "../common/text.js";
import { readTheme } from "../common/theme.js";
import { ACTIONS } from "./actions.js";
import { Controls } from "./controls.js";
import { Stage } from "./stage.js";

const MS_PER_STEP = 1600;
const SCRUB_FRAME_MS = 40;
const URL_DELAY_MS = 300;

export class Player {
  /**
   * @param {HTMLElement} parent
   * @param {import("./types.js").Options} options
   */
  constructor(parent, options) {
    const { runs, views, titles, height, frames } = options;
    this.options = options;
    this.ownsPage = !height;
    this.stages = runs.map((run, i) => new Stage(this, run, views, titles?.[i]));
    this.frames = frames ?? runs[0].steps.map((_, step) => [step]);
    this.last = this.frames.length - 1;
    this.searchStart = this.positionsOf((step) => step.line === "start")[0];
    this.stops = [
      0,
      this.searchStart,
      ...this.positionsOf((step) => step.kind === "Extracted"),
      this.last,
    ];
    this.speed = 1;
    this.playing = this.projecting = this.scrubbing = false;
    this.stale = new Map();
    this.page = location.pathname;

    this.controls = new Controls(this);
    this.stages.at(-1).narration.append(this.controls.skip);
    const stages = el("div", { class: "tp-stages" }, ...this.stages.map((stage) => stage.element));
    const attributes = { class: "tmda-look tmda-player", tabindex: -1, "data-runs": runs.length };
    this.root = parent.appendChild(el("div", attributes, this.controls.element, stages));
    this.root.classList.toggle("tp-compact", !this.ownsPage);
    if (height) this.root.style.setProperty("--height", `${height}px`);

    this.listening = new AbortController();
    listenForKeys(this, this.listening.signal, ACTIONS);
    if (this.ownsPage) onPositionRequest((position) => this.scrub(position), this.listening.signal);
    this.sizes = new ResizeObserver(() => this.refresh());
    for (const element of [document.body, ...this.plots.map((plot) => plot.body)])
      this.sizes.observe(element);
    document.fonts.addEventListener("loadingdone", () => this.fontsChanged(), this.listening);

    this.seek(options.step || 0);
    if (this.ownsPage) this.setProjecting(new URLSearchParams(location.search).has("projector"));
    loadPlotly().then(
      (plotly) => {
        this.plotly = plotly;
        this.refresh();
      },
      (error) => this.root.prepend(el("p", { role: "alert" }, error.message)),
    );
  }

  get plots() {
    return this.stages.flatMap((stage) => stage.plots);
  }

  /** The positions at which some run arrives at a step that passes `test`. */
  positionsOf(test) {
    const { frames, stages } = this;
    const arrives = (position) => (stage, i) =>
      frames[position][i] !== frames[position - 1]?.[i] &&
      test(stage.tape.run.steps[frames[position][i]]);
    return [...frames.keys()].filter((position) => stages.some(arrives(position)));
  }

  seek(position) {
    this.position = clamp(Math.trunc(position), 0, this.last);
    this.stages.forEach((stage, i) => stage.seek(this.frames[this.position][i]));
    this.controls.show();
    if (this.ownsPage) announcePosition(this.position);
    this.redraw();
    this.updateUrl();
  }

  /** A move by the user, which ends playing. */
  jump(position) {
    this.setPlaying(false);
    this.seek(position);
  }

  scrub(position) {
    this.scrubbing = true;
    this.jump(position);
  }

  iterate(direction) {
    const { stops, position } = this;
    const next =
      direction > 0
        ? stops.find((stop) => stop > position)
        : stops.findLast((stop) => stop < position);
    this.jump(next ?? position);
  }

  goToStep(stage, step) {
    this.jump(this.frames.findIndex((frame) => frame[this.stages.indexOf(stage)] === step));
  }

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

  setSpeed(speed) {
    this.speed = speed;
    if (this.playing) this.setPlaying(true);
  }

  setProjecting(projecting) {
    this.projecting = projecting && this.ownsPage;
    this.root.classList.toggle("tp-projector", this.projecting);
    this.controls.show();
    this.refresh();
    this.updateUrl();
  }

  escape() {
    const picking = this.stages.filter((stage) => stage.picked);
    for (const stage of picking) stage.pick(null);
    if (!picking.length) this.setProjecting(false);
  }

  /**
   * After a rerun of the page. Only a step that Python has changed moves the player.
   * @param {import("./types.js").Options} options
   */
  resume({ step, query }) {
    if (step !== this.options.step && step !== this.stepInUrl) this.jump(step);
    Object.assign(this.options, { step, query });
    this.refresh();
    this.updateUrl();
  }

  link() {
    const url = new URL(location.href);
    if (this.options.query) url.search = new URLSearchParams(this.options.query);
    url.searchParams.set("step", this.position);
    if (this.projecting) url.searchParams.set("projector", 1);
    else url.searchParams.delete("projector");
    return url.href;
  }

  /** After a pause, since browsers limit how often the address may change. */
  updateUrl() {
    if (!this.ownsPage) return;
    clearTimeout(this.urlTimer);
    this.urlTimer = setTimeout(() => {
      if (location.pathname !== this.page || !this.root.isConnected) return;
      this.stepInUrl = this.position;
      history.replaceState(history.state, "", this.link());
    }, URL_DELAY_MS);
  }

  fontsChanged() {
    forgetTextWidths();
    for (const plot of this.plots) plot.forget();
    this.refresh();
  }

  /** Reads the sizes and the theme again before the next drawing. */
  refresh() {
    this.theme = null;
    this.redraw();
  }

  /** However many steps are taken within one frame, the plots are drawn once. */
  redraw() {
    for (const stage of this.stages)
      for (const view of stage.drawables) this.stale.set(view, stage);
    this.request ??= requestAnimationFrame(() => this.draw());
  }

  draw() {
    this.request = null;
    if (!this.root.isConnected) return;
    if (!this.theme) this.measure();
    if (!this.plotly) return;
    // While the scrubber is dragged the views take turns, so that it keeps up with the pointer.
    const deadline = this.scrubbing ? performance.now() + SCRUB_FRAME_MS : Infinity;
    for (const [view, { tape, picked }] of this.stale) {
      if (performance.now() > deadline) {
        this.request = requestAnimationFrame(() => this.draw());
        return;
      }
      this.stale.delete(view);
      view.draw({ tape, picked, plotly: this.plotly, theme: this.theme });
    }
    this.scrubbing = false;
    this.root.dataset.drawn = this.position;
  }

  measure() {
    if (this.ownsPage && !this.projecting) {
      let scrolled = 0;
      for (let box = this.root; box; box = box.parentElement) scrolled += box.scrollTop;
      const top = Math.round(this.root.getBoundingClientRect().top + scrolled);
      this.root.style.setProperty("--height", `calc(100dvh - ${top + 8}px)`);
    }
    this.theme = readTheme(this.root);
    for (const plot of this.plots) plot.measure();
  }

  destroy() {
    this.listening.abort();
    this.sizes.disconnect();
    clearTimeout(this.timer);
    clearTimeout(this.urlTimer);
    for (const plot of this.plots) plot.purge();
    this.root.remove();
  }
}
