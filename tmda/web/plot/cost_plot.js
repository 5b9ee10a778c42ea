// The one plot of a small front: a plane for two objectives, and parallel coordinates for any number.
// It is plain SVG, since Plotly would add 2 MB to every exported run.

import { el, setText, svg } from "../common/dom.js";
import { distance } from "../common/numbers.js";
import { textWidth } from "../common/text.js";
import { listenForBoxes } from "../panel/dragging.js";
import { Panel } from "../panel/panel.js";
import { FILE_FONT, fileOf } from "../panel/saving.js";
import { explained } from "../panel/tips.js";
import { costPlane, parallelCoordinates } from "./cost_axes.js";
import { MARKS } from "./cost_marks.js";
import { line, symbolAt, text } from "./sketch.js";

/** @import { Theme } from "../common/types.js" */
/** @import { Frame, Host, Key, Layer, Mark, MarkKind, Range, Scene, Space } from "./types.js" */
/** @typedef {Mark & {place: number[]}} Target A mark, and one place at which it is drawn. */

const CROWD = 30;
// The pointer takes the nearest mark within so many pixels.
const REACH = 20;
const CROWDED =
  "A crowd leaves no room for every label and point. Point at a mark for its costs, enlarge the " +
  "panel, or drag to zoom. Of many pruned paths, only the newest are drawn.";
let plotCount = 0;

export class CostPlot extends Panel {
  /** @type {string[]} */
  objectives = [];
  /** @type {number[][]} The [low, high] of each objective. */
  extents = [];
  /** @type {number[] | null} The two objectives of the plane, or null for parallel coordinates. */
  pair = null;
  /** @type {Range | null} */
  zoom = null;
  /** The most paths of one kind that parallel coordinates show. */
  mostLines = CROWD;
  /** With more points of one kind than this, the plane leaves out those that nearly coincide. */
  mostPoints = CROWD;
  /** @type {Record<string, string>} What each entry of the legend means. */
  tips = {};
  legendShown = "";
  hatchId = `tmda-hatching-${plotCount++}`;
  /** @type {{frame: Frame, space: Space, targets: Target[]} | null} */
  drawn = null;
  /** @type {Target | undefined} */
  hovered;

  /**
   * @param {Host} host
   * @param {(frame: any) => Scene} sceneOf What to show, given the frame that `draw` gets.
   */
  constructor(host, sceneOf) {
    super("costs", "Cost space");
    this.host = host;
    this.sceneOf = sceneOf;
    this.plot = this.body.appendChild(el("div", { class: "tp-plot" }));
    this.hoverText = this.body.appendChild(el("div", { class: "tp-hover", hidden: true }));
    this.legend = this.element.appendChild(el("div", { class: "tp-legend" }));
    this.crowded = this.leftOut.appendChild(explained(el("span", { hidden: true }), CROWDED));
    this.unzoom = this.addTool("Reset zoom", "Reset the zoom: Cost space", () => this.setZoom(null));
    this.unzoom.hidden = true;
    listenForBoxes(this.body, (box) => this.zoomTo(box));
    this.plot.ondblclick = () => this.setZoom(null);
    this.plot.onpointermove = (event) => this.hover(this.targetAt(event));
    this.plot.onpointerleave = () => this.hover(undefined);
    this.plot.onclick = (event) => {
      const path = this.targetAt(event)?.id;
      if (path !== undefined) host.pick({ path });
    };
  }

  /**
   * @param {string[]} objectives
   * @param {number[][]} extents
   */
  setAxes(objectives, extents) {
    if (JSON.stringify([objectives, extents]) === JSON.stringify([this.objectives, this.extents]))
      return;
    Object.assign(this, { objectives, extents, pair: objectives.length === 2 ? [0, 1] : null });
    if (this.zoom) this.setZoom(null);
  }

  /** With three objectives: starts on the plane of the first two, and offers the other views. */
  offerPairs() {
    const pairs = [[0, 1], [0, 2], [1, 2], null];
    const names = pairs.map((pair) => pair?.map((i) => this.objectives[i]).join(" and "));
    const options = names.map((name) => el("option", {}, name ?? "all three"));
    const select = el("select", { "aria-label": "Objectives shown" }, ...options);
    select.onchange = () => {
      this.pair = pairs[select.selectedIndex];
      this.setZoom(null);
    };
    this.pair = pairs[0];
    this.unzoom.before(select);
  }

  /** @param {Range | null} zoom */
  setZoom(zoom) {
    this.zoom = zoom;
    this.unzoom.hidden = !zoom;
    this.host.redraw();
  }

  /** @param {Space["box"]} dragged */
  zoomTo({ left, top, width, height }) {
    if (!this.drawn) return;
    const { box, range } = this.drawn.space;
    const [{ x, y }, across, down] = [range, left - box.left, top - box.top];
    const xAt = (/** @type {number} */ at) => x[0] + (at / box.width) * (x[1] - x[0]);
    const yAt = (/** @type {number} */ at) => y[1] - (at / box.height) * (y[1] - y[0]);
    const zoom = { x: [across, across + width].map(xAt), y: [down + height, down].map(yAt) };
    // Any closer, and floating-point numbers could not tell the ends apart.
    if ([zoom.x, zoom.y].every(([low, high]) => high - low > 1e-12 * Math.abs(high)))
      this.setZoom(zoom);
  }

  /** @param {MouseEvent} event */
  targetAt({ x, y }) {
    if (!this.drawn) return undefined;
    const [{ space, targets }, corner] = [this.drawn, this.plot.getBoundingClientRect()];
    const pointer = [x - corner.x - space.box.left, y - corner.y - space.box.top];
    const away = (/** @type {Target} */ { place }) => distance(place, pointer);
    // Of marks in one place, the one on top comes last.
    return targets.filter((target) => away(target) < REACH).sort((a, b) => away(b) - away(a)).at(-1);
  }

  /** @param {Target | undefined} target */
  hover(target) {
    const [{ hoverText }, before] = [this, this.hovered];
    this.hovered = target;
    hoverText.hidden = !target;
    if (target?.id !== before?.id) this.host.hover?.(target?.id ?? null);
    if (!target || !this.drawn) return;
    setText(hoverText, target.text);
    const { left, top } = this.drawn.space.box;
    const [x, y] = [left + target.place[0], top + target.place[1]];
    const above = y - hoverText.offsetHeight - 12;
    const start = Math.min(x - hoverText.offsetWidth / 2, this.width - hoverText.offsetWidth);
    hoverText.style.translate = `${Math.max(start, 0)}px ${above < 0 ? y + 12 : above}px`;
  }

  /** @param {Frame} frame */
  draw(frame) {
    if (!this.width || !this.height) return;
    const { element, space, targets, keys, hidden } = this.figure(frame);
    this.drawn = { frame, space, targets };
    if (!element.isEqualNode(this.plot.firstChild)) this.plot.replaceChildren(element);
    if (!targets.some((target) => target.text === this.hovered?.text)) this.hover(undefined);
    setText(this.crowded, hidden);
    this.crowded.hidden = !hidden;
    this.showLegend(keys, frame.theme);
  }

  /** @param {Frame} frame */
  figure(frame) {
    const [scene, { theme }] = [this.sceneOf(frame), frame];
    const space = this.pair
      ? costPlane(this, this.pair, scene, theme)
      : parallelCoordinates(this, scene, theme);
    const marks = this.markLayers(scene, theme, space);
    const rings = scene.rings.flatMap(({ point, colour, size }) => {
      const places = space.project(point);
      const look = /** @type {const} */ ({ symbol: "circle", size: size * theme.scale, outline: 2.5 });
      const circles = places.map((place) => symbolAt(place, look, theme[colour]));
      return [line(places, theme[colour], 3), ...circles];
    });
    /** @type {Layer[]} */
    const layers = [...space.beneath, ...marks, { elements: rings }, ...space.above];
    const groups = layers.map(({ elements }, index) =>
      svg("g", { class: marks.some((layer) => layer === layers[index]) && "tp-marks" }, ...elements),
    );
    const { left, top, width, height } = space.box;
    // The inner <svg> cuts off what a zoom leaves outside the axes.
    const inner = svg("svg", { width, height }, ...groups);
    const whole = svg("g", { transform: `translate(${left} ${top})` }, ...space.axes, inner);
    const hidden = [
      (scene.hidesPoints || marks.some((layer) => layer.isThinned)) && "points",
      this.pair && (scene.hidesLabels || layers.some((layer) => layer.hidesLabels)) && "labels",
    ].filter(Boolean);
    return {
      element: svg("svg", { width: this.width, height: this.height }, whole),
      space,
      targets: marks.flatMap((layer) => layer.targets),
      keys: layers.flatMap(({ key }) => key ?? []).reverse(),
      hidden: hidden.length ? `${hidden.join(", ")} hidden` : "",
    };
  }

  /**
   * @param {Key[]} keys
   * @param {Theme} theme
   */
  showLegend(keys, theme) {
    const shown = JSON.stringify([keys, theme.ink]);
    if (shown === this.legendShown) return;
    this.legendShown = shown;
    const spans = keys.map(({ name, kind = "", glyph, colour }) => {
      const mark = el("b", { style: `color: ${theme[colour]}`, "aria-hidden": "true" }, glyph);
      return explained(el("span", {}, mark, name), this.tips[kind]);
    });
    this.legend.replaceChildren(...spans);
  }

  /**
   * The plot as a file, with its legend beside it.
   * @param {string} format
   */
  picture(format) {
    const frame = /** @type {Frame} */ (this.drawn?.frame);
    const theme = { ...frame.theme, font: FILE_FONT };
    const { element, keys, hidden } = this.figure({ ...frame, theme });
    const rows = [...keys, ...(hidden ? [{ name: hidden, glyph: "", colour: undefined }] : [])];
    const size = 12 * theme.scale;
    rows.forEach(({ name, glyph, colour = "ink" }, row) => {
      const y = (1 + 1.5 * row) * size;
      element.append(
        text(glyph, [this.width + size, y], theme[colour], size),
        text(name, [this.width + 2 * size, y], theme.ink, size, { "text-anchor": "start" }),
      );
    });
    const widest = Math.max(0, ...rows.map(({ name }) => textWidth(name, size, theme)));
    element.setAttribute("width", String(Math.ceil(this.width + widest + 3 * size)));
    return fileOf(element, theme.paper, format);
  }

  /**
   * One layer for each kind of mark that the scene has.
   * @param {Scene} scene
   * @param {Theme} theme
   * @param {Space} space
   */
  markLayers({ marks, legend }, theme, { project }) {
    return Object.entries(MARKS).flatMap(([kind, { name, glyph, colour, ...look }]) => {
      const items = marks[/** @type {MarkKind} */ (kind)] ?? [];
      if (!items.length) return [];
      const inSight = items.filter(({ point }) => this.isInSight(point));
      const shown = this.thinned(inSight);
      const targets = shown.flatMap((item) => project(item.point).map((place) => ({ ...item, place })));
      const size = look.size * theme.scale * (items.length > CROWD || !this.pair ? 0.75 : 1);
      const isSolution = kind === "solution" || kind === "backward";
      const dashes = { "stroke-dasharray": !isSolution && 3 };
      const lines = (this.pair ? [] : shown).map(({ point }) =>
        line(project(point), theme[colour], isSolution ? 2 : 1, dashes),
      );
      const symbols = targets.map(({ place }) => symbolAt(place, { ...look, size }, theme[colour]));
      return {
        key: { name: legend?.[kind] ?? name, kind, glyph, colour },
        elements: [...lines, ...symbols],
        targets,
        isThinned: shown.length < inSight.length,
      };
    });
  }

  /** @param {number[]} point */
  isInSight(point) {
    return !this.pair || !this.zoom || this.shares(point).every((share) => share >= 0 && share <= 1);
  }

  /**
   * How far along each axis of the plane a point lies.
   * @param {number[]} point
   */
  shares(point) {
    return (this.pair ?? []).map((objective, axis) => {
      const [low, high] = this.zoom?.[axis ? "y" : "x"] ?? this.extents[objective];
      return (point[objective] - low) / (high - low);
    });
  }

  /**
   * A crowd of points, less those that another would all but hide.
   * @param {Mark[]} items
   */
  thinned(items) {
    if (!this.pair) return items.slice(-this.mostLines);
    if (items.length <= this.mostPoints) return items;
    const cellOf = (/** @type {Mark} */ { point }) =>
      String(this.shares(point).map((share) => Math.round(share * CROWD)));
    return [...new Map(items.map((item) => [cellOf(item), item])).values()];
  }
}
