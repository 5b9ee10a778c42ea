// A replay: one clock, and the panels that follow it. It holds no algorithm.

import { el, setText } from "../common/dom.js";
import { listenForKeys } from "../common/keys.js";
import { clamp } from "../common/numbers.js";
import { fillWindow, Redrawing } from "../common/redrawing.js";
import { readTheme } from "../common/theme.js";
import { ACTIONS, Controls } from "./controls.js";
import { foundPoints, longest, newestPoint } from "./data.js";
import { FrontPanel } from "./front.js";
import { QueuePanel } from "./queue.js";
import { RunPanel } from "./run.js";
import { MapKey } from "./shades.js";

/** @import { ReplayData } from "./types.js" */

const PLAY_MS = 20_000;
// Time to take in the map, before a replay that has started by itself moves.
const FIRST_LOOK_MS = 1_200;
// A search of a few extractions plays sooner.
const LONGEST_TICK_MS = 500;
// Below this the panels are stacked. CSS cannot change a container's own height by its width.
const NARROW_PIXELS = 760;
// Two maps that are this many times wider than high have more room one above the other.
const WIDE_SHAPE = 2.2;

export class Replay extends Redrawing {
  /**
   * @param {HTMLElement} parent
   * @param {ReplayData} data
   * @param {number | null} height In pixels. Without one it fills the window and takes its keys.
   */
  constructor(parent, data, height) {
    super();
    this.data = data;
    this.ownsPage = !height;
    this.last = data.clock.length - 1;
    /** Between two ticks while it plays. */
    this.time = 0;
    this.speed = 1;
    this.playing = this.projecting = false;
    /** @type {number | null} */
    this.picked = null;
    /** When the clock last moved on, or when it will start to. */
    this.playedAt = 0;
    this.drawn = "";

    /** @type {Controls} */
    this.controls = new Controls(this);
    this.sentence = el("p", { "data-testid": "replay-sentence" });
    this.key = data.map && new MapKey(data, data.map);
    const runs = data.runs.map((run) => new RunPanel(data, run));
    this.panels = [...runs, new FrontPanel(data, this, this.controls.points), new QueuePanel(data)];
    this.root = el(
      "div",
      {
        class: "tmda-look tmda-replay",
        tabindex: -1,
        "data-runs": runs.length,
        "data-has-map": Boolean(data.map),
        style: height ? `--height: ${height}px` : null,
      },
      this.controls.element,
      el(
        "div",
        { class: "tr-sentence tr-steady" },
        this.sentence,
        el("p", {}, longest(data.sentences)),
      ),
      data.warning && el("p", { class: "tr-warning" }, data.warning),
      el(
        "div",
        { class: "tr-panels" },
        ...this.panels.map(({ element }) => element),
        this.key?.element,
      ),
    );
    this.root.classList.toggle("tr-page", this.ownsPage);
    if (data.map) {
      const shape = data.map.extent[0] / data.map.extent[1];
      this.root.style.setProperty("--map-shape", String(shape));
      this.root.classList.toggle("tr-tall", shape < 1);
      this.root.classList.toggle("tr-stacked", runs.length > 1 && shape > WIDE_SHAPE);
    }
    parent.append(this.root);

    listenForKeys(this, this.listening.signal, ACTIONS);
    for (const element of [document.body, ...this.root.querySelectorAll(".tr-drawing")])
      this.sizes.observe(element);

    // It starts when it comes into view. Whoever has asked for less motion gets the last frame.
    this.sight = new IntersectionObserver(
      (entries) =>
        entries.some((entry) => entry.isIntersecting) && this.setPlaying(true, FIRST_LOOK_MS),
      { rootMargin: "0px 0px -40%" },
    );
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) this.time = this.last;
    else this.sight.observe(this.root);
  }

  get tick() {
    return Math.floor(this.time);
  }

  /** @param {number} tick */
  jump(tick) {
    this.time = clamp(tick, 0, this.last);
    this.setPlaying(false);
  }

  /** @param {boolean} playing */
  setPlaying(playing, delay = 0) {
    this.sight.disconnect();
    if (playing && this.time === this.last) this.time = 0;
    this.playing = playing;
    this.playedAt = performance.now() + delay;
    this.controls.show();
    this.redraw();
  }

  /** @param {boolean} projecting */
  setProjecting(projecting) {
    this.projecting = projecting;
    this.root.classList.toggle("tr-projector", projecting);
    this.refresh();
  }

  /** @param {number | null} point */
  pick(point) {
    this.picked = point;
    this.redraw();
  }

  /** @param {number} direction 1 for the next point along the front, and -1 for the one before. */
  pickNeighbour(direction) {
    const points = foundPoints(this.data.runs, this.tick);
    const index = points.indexOf(this.moment().point ?? -1);
    this.pick(points.at((index + direction) % points.length) ?? null);
  }

  escape() {
    if (this.picked === null) this.setProjecting(false);
    this.pick(null);
  }

  /** A picked point that is not found yet gives way to the newest, until the clock gets there. */
  moment() {
    const { tick, picked, data } = this;
    const isPicked = picked !== null && foundPoints(data.runs, tick).includes(picked);
    return { tick, isPicked, point: isPicked ? picked : newestPoint(data.runs, tick) };
  }

  redraw() {
    this.drawn = "";
    super.redraw();
  }

  draw() {
    if (this.playing) {
      const now = performance.now();
      // A hidden tab gets no animation frames, and should go on from where it was.
      const elapsed = clamp(now - this.playedAt, 0, LONGEST_TICK_MS);
      const ticks = (this.speed * elapsed) / Math.min(PLAY_MS / this.last, LONGEST_TICK_MS);
      this.time = Math.min(this.time + ticks, this.last);
      this.playedAt = Math.max(this.playedAt, now);
      this.playing = this.time < this.last;
      if (this.playing) super.redraw();
    }
    // On a tab that is not shown there is no room to draw in. Getting some brings a refresh.
    if (this.drawn === String(this.tick) || !this.root.clientWidth) return;
    this.controls.show();
    // A screen reader says the frame that the user stopped at, but not each one that goes by.
    this.sentence.ariaLive = this.playing ? "off" : "polite";
    setText(this.sentence, this.data.sentences[this.tick]);
    const [theme, moment] = [this.theme ?? this.measure(), this.moment()];
    for (const panel of this.panels) panel.draw(theme, moment);
    this.root.dataset.drawn = this.drawn = String(this.tick);
  }

  measure() {
    const { root } = this;
    root.classList.toggle("tr-narrow", root.clientWidth < NARROW_PIXELS);
    if (this.ownsPage && !this.projecting) fillWindow(root);
    const theme = readTheme(root);
    for (const panel of this.panels) panel.measure(theme);
    this.key?.measure(theme);
    return (this.theme = theme);
  }

  destroy() {
    super.destroy();
    this.sight.disconnect();
    this.root.remove();
  }
}
