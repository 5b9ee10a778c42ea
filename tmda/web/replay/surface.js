// A canvas that fills its parent, and what the map and the two plots draw alike.

import { el } from "../common/dom.js";
import { shortened, textWidth } from "../common/text.js";

/** @import { Theme } from "../common/types.js" */
/** @import { Tick } from "./types.js" */

export class Surface {
  constructor() {
    this.canvas = el("canvas");
    this.pen = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
    this.width = this.height = 0;
  }

  /** Takes its parent's size. Drawing is then in CSS pixels, and sharp on any screen. */
  measure() {
    const density = Math.min(devicePixelRatio, 2);
    const { clientWidth, clientHeight } = this.canvas.parentElement ?? this.canvas;
    [this.width, this.height] = [clientWidth, clientHeight];
    // In whole pixels, since a canvas that is stretched by a fraction blurs.
    Object.assign(this.canvas.style, { width: `${clientWidth}px`, height: `${clientHeight}px` });
    this.canvas.width = Math.round(this.width * density);
    this.canvas.height = Math.round(this.height * density);
    this.pen.scale(density, density);
    this.pen.lineCap = this.pen.lineJoin = "round";
  }

  clear() {
    this.pen.clearRect(0, 0, this.width, this.height);
  }

  /**
   * Starts a line for `stroke`, or a polygon for `fill`.
   * @param {number[][]} points
   */
  through(points) {
    this.pen.beginPath();
    for (const [x, y] of points) this.pen.lineTo(x, y);
    return this;
  }

  /**
   * Starts a shape for `fill` or `stroke`.
   * @param {number[]} centre
   * @param {number} radius
   */
  circle([x, y], radius) {
    this.pen.beginPath();
    this.pen.arc(x, y, radius, 0, 2 * Math.PI);
    return this;
  }

  /** @param {string} colour */
  fill(colour, opacity = 1) {
    this.pen.fillStyle = colour;
    this.pen.globalAlpha = opacity;
    this.pen.fill();
    this.pen.globalAlpha = 1;
    return this;
  }

  /**
   * @param {string} colour
   * @param {number} width
   */
  stroke(colour, width) {
    this.pen.strokeStyle = colour;
    this.pen.lineWidth = width;
    this.pen.stroke();
  }
}

/** The frame of the front and of the queue: a title, and a surface beneath it. */
export class PlotPanel {
  surface = new Surface();

  /**
   * @param {string} name
   * @param {string} title
   * @param {HTMLElement | false} besideTitle
   */
  constructor(name, title, besideTitle) {
    this.element = el(
      "div",
      { class: `tp-frame tr-panel tr-${name}`, role: "group", "aria-label": title },
      el("header", {}, el("h2", {}, title), besideTitle),
      el("div", { class: "tr-drawing", role: "img", "aria-label": title }, this.surface.canvas),
    );
  }

  measure() {
    this.surface.measure();
  }
}

/**
 * Draws a grid with its labels, and returns where a pair of shares of the axes lies in it.
 * @param {Surface} surface
 * @param {Theme} theme
 * @param {{name?: string, ticks: Tick[]}[]} axes The horizontal one, and the vertical one.
 * @param {number} inset The room between the ends of an axis and the edge of the grid.
 */
export function drawAxes(surface, theme, [across, up], inset) {
  const { pen, width, height } = surface;
  const size = Math.round(12 * theme.scale);
  const widthOf = (/** @type {Tick} */ [, label]) => textWidth(label, size, theme);
  const left = Math.max(0, ...up.ticks.map(widthOf)) + size * (up.name ? 2.6 : 1.2);
  const [top, right, bottom] = [
    0.7 * size,
    width - size,
    height - size * (across.name ? 3.1 : 1.9),
  ];
  /** @type {(x: number, y: number) => number[]} */
  const place = (x, y) => [
    left + inset + x * (right - left - 2 * inset),
    bottom - inset - y * (bottom - top - 2 * inset),
  ];

  pen.font = `${size}px ${theme.font}`;
  pen.fillStyle = theme.muted;
  pen.textBaseline = "middle";
  pen.textAlign = "right";
  for (const [share, label] of roomy(up.ticks, bottom - top - 2 * inset, 1.4 * size)) {
    const y = Math.round(place(0, share)[1]) + 0.5;
    surface.through([[left, y], [right, y]]).stroke(theme.faint, 1);
    pen.fillText(label, left - size / 2, y);
  }
  pen.textAlign = "center";
  const widest = Math.max(0, ...across.ticks.map(widthOf));
  for (const tick of roomy(across.ticks, right - left - 2 * inset, widest + size)) {
    const [x, half] = [Math.round(place(tick[0], 0)[0]) + 0.5, widthOf(tick) / 2];
    surface.through([[x, top], [x, bottom]]).stroke(theme.faint, 1);
    pen.fillText(tick[1], Math.min(x, width - half - 2), bottom + size);
  }

  pen.fillStyle = theme.ink;
  const title = (name = "", room = 0) => shortened(name, room, size, theme);
  pen.fillText(title(across.name, right - left), (left + right) / 2, height - 0.8 * size);
  pen.save();
  pen.rotate(-Math.PI / 2);
  pen.fillText(title(up.name, bottom - top), -(top + bottom) / 2, 1.1 * size);
  pen.restore();
  return { place, top, right };
}

/**
 * Every tick, or every second or third and so on, so that each has `room` on an axis of `length`.
 * @type {(ticks: Tick[], length: number, room: number) => Tick[]}
 */
function roomy(ticks, length, room) {
  if (ticks.length < 2) return ticks;
  const stride = Math.ceil(room / Math.max(1, length * (ticks[1][0] - ticks[0][0])));
  return ticks.filter((_, i) => i % stride === 0);
}
