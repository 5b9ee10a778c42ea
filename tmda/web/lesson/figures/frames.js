// A figure whose slider or buttons pick one of the frames that Python has worked out.

import { el, setText } from "../../common/dom.js";
import { groupBy } from "../../common/groups.js";
import { withHtml } from "../../common/html.js";
import { clamp } from "../../common/numbers.js";
import { Redrawing } from "../../common/redrawing.js";
import { vectorText } from "../../common/text.js";
import { readTheme } from "../../common/theme.js";
import { LonePlot } from "../../plot/lone_plot.js";
import { FrameGraph } from "./graph.js";
import { creditOf, RouteMap } from "./replay.js";

/** @import { Scene } from "../../plot/types.js" */
/** @import { Frame, FramesData, LessonData, Lit, Plot } from "../types.js" */

export class FramesFigure extends Redrawing {
  /** @type {Lit | null} */
  lit = null;

  /**
   * @param {HTMLElement} holder
   * @param {FramesData} figure
   * @param {LessonData} lesson
   */
  constructor(holder, figure, lesson) {
    super();
    const { frames, control, name, hasMap } = figure;
    this.figure = figure;
    this.index = figure.start;
    const oninput = () => this.choose(Number(this.slider.value));
    this.slider = el("input", { type: "range", max: frames.length - 1, oninput });
    this.slider.ariaLabel = name;
    this.setting = el("b");
    this.buttons = frames.map(({ setting }, i) =>
      el("button", { type: "button", onclick: () => this.choose(i) }, setting),
    );
    const controls =
      control === "slider"
        ? [
            el("span", {}, `${name} `, this.setting),
            el("div", { class: "tp-scrubber" }, this.slider),
          ]
        : this.buttons;
    // All readings lie on each other unseen, so that the longest keeps the drawings in their place.
    this.readings = frames.map(({ reading }) => withHtml("div", {}, reading));
    this.drawing = hasMap
      ? new RouteMap(lesson, () => this.refresh())
      : new FrameGraph(lesson.graphs);
    this.plot = frames[0].plot && this.makePlot();
    this.bars = frames[0].bars.length ? el("dl", { class: "ls-bars" }) : null;
    this.root = el(
      "div",
      { class: "ls-frames" },
      el("div", { class: "ls-control", role: "group", "aria-label": name }, ...controls),
      el("div", { class: "ls-reading", "aria-live": "polite" }, ...this.readings),
      el("div", { class: "ls-views" }, this.drawing.element, this.plot?.element, this.bars),
    );
    holder.append(this.root, hasMap ? creditOf(lesson) : "");

    this.sizes.observe(this.drawing.element);
    this.choose(this.index);
  }

  get frame() {
    return this.figure.frames[this.index];
  }

  makePlot() {
    const markAt = (/** @type {number | null} */ index) => this.frame.plot?.marks[index ?? -1];
    /** @type {Lit | null} */
    let hovered = null;
    const plot = new LonePlot(
      el("div"),
      (index) => this.choose(markAt(index)?.opens ?? this.index),
      (index) => {
        // Plotly may report that the pointer has left only after it has lit a word of the text.
        if (index !== null || this.lit === hovered) this.light((hovered = markAt(index) ?? null));
      },
    );
    plot.plot.element.ariaLabel = "Cost space";
    plot.plot.mostPoints = Infinity;
    return plot;
  }

  /** @param {number} index */
  choose(index) {
    const last = this.figure.frames.length - 1;
    this.index = clamp(index, 0, last);
    const { setting, bars } = this.frame;
    this.slider.value = String(this.index);
    this.slider.ariaValueText = setting;
    this.slider.style.setProperty("--done", `${(100 * this.index) / last}%`);
    setText(this.setting, setting);
    this.buttons.forEach((button, i) => (button.ariaPressed = String(i === this.index)));
    this.readings.forEach((reading, i) => reading.classList.toggle("ls-shown", i === this.index));
    // The bars of all frames share one scale, so that they are seen to grow.
    const most = Math.max(
      ...this.figure.frames.flatMap(({ bars }) => bars.map((bar) => bar.value)),
    );
    this.bars?.replaceChildren(...bars.map((bar) => barOf(bar, most)));
    this.redraw();
  }

  /** @param {number} direction */
  move(direction) {
    this.choose(this.index + direction);
  }

  /** @param {Lit | null} lit */
  light(lit) {
    this.lit = lit;
    this.redraw();
  }

  redraw() {
    delete this.root.dataset.drawn;
    super.redraw();
  }

  draw() {
    if (!this.root.clientWidth) return;
    const { frame, figure, lit } = this;
    this.drawing.draw(frame, (this.theme ??= readTheme(this.drawing.element)), lit);
    if (frame.plot) {
      const plots = (figure.hasFixedAxes ? figure.frames : [frame]).flatMap(({ plot }) => plot ?? []);
      const reach = plots.flatMap(({ marks, bound }) => [
        bound,
        ...marks.map(({ point }) => point),
      ]);
      this.plot?.show(figure.axes, { ...sceneOf(frame.plot, lit), legend: figure.legend }, reach);
    }
    this.root.dataset.drawn = String(this.index);
  }

  destroy() {
    super.destroy();
    this.plot?.destroy();
  }
}

/** @type {(bar: Frame["bars"][number], most: number) => HTMLElement} */
function barOf({ label, value }, most) {
  const length = el("i", { style: `--share: ${value / most}` });
  return el("div", {}, withHtml("dt", {}, label), el("dd", {}, length, value.toLocaleString("en")));
}

/** @type {(plot: Plot, lit: Lit | null) => Scene} */
function sceneOf({ marks, ringed, shading, trail, bound, line, namesPaths }, lit) {
  const items = marks.map((mark, id) => ({ ...mark, id, text: mark.name }));
  const chosen = items.filter(({ id }) => id === ringed);
  const pointed = items.filter(({ point }) => String(point) === String(lit?.point)).slice(0, 1);
  /** @type {Scene["rings"]} */
  const rings = chosen.map(({ point }) => ({ point, colour: "current", size: 20 }));
  if (lit?.point) rings.push({ point: lit.point, colour: "picked", size: 26 });
  const bold = [...chosen, ...pointed].map(({ point, name, label }) => {
    const brief = label || vectorText(point);
    const text = `${name} ${brief}`.trim();
    return { point, text, brief: namesPaths ? name : brief, bold: true, ring: 26 };
  });
  const beta = bound && { point: bound, text: `β = ${vectorText(bound)}`, bold: true, ring: 17 };
  return {
    marks: Object.fromEntries(groupBy(items, ({ kind }) => kind)),
    labels: [
      ...bold,
      ...(beta ? [beta] : []),
      ...items.map(({ point, name, label }) =>
        namesPaths && name && label
          ? { point, text: `${name} ${label}`, brief: name }
          : { point, text: label },
      ),
    ].filter(({ text }) => text),
    rings,
    dominating: shading,
    bound: bound ? { point: bound, cuts: "corner" } : undefined,
    line,
    trail,
  };
}
