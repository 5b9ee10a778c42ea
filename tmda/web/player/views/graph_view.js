// The graph, with costs on the arcs, π on the nodes and the current path lit.

import { el, setAttributes, setText, svg } from "../../common/dom.js";
import { Drawing } from "../../graph/drawing.js";
import { wish } from "../../graph/labels.js";
import { keptWithin, within } from "../../graph/shapes.js";
import { Panel } from "../../panel/panel.js";
import { FILE_FONT, pictureOf } from "../../panel/saving.js";
import { explained } from "../../panel/tips.js";
import { Camera } from "./graph_camera.js";
import { blueMeans, litBy, longestValues, valueAt } from "./graph_marks.js";

/** @import { Arrangement } from "../../graph/arrange.js" */
/** @import { Label, Type } from "../../graph/types.js" */
/** @import { Stage } from "../stage.js" */
/** @import { Frame } from "../types.js" */
/** @import { Zoom } from "./graph_camera.js" */

// A shorter drag is a click.
const SHORTEST_DRAG = 8;
// A class cannot read smaller type than this share, so labels are left out instead.
const SMALLEST_PROJECTED = 0.85;
// A saved picture stops growing once it is this many times as large as the panel.
const MOST_GROWTH = 1.35;
const LABELS_HIDDEN = "labels hidden";
const CROWDED =
  "Some labels have no room, but what the sentence names is always shown. For the rest, point " +
  "at a node or an arc, enlarge the panel, drag to zoom, or press Follow.";

export class GraphView extends Panel {
  /** @type {Zoom | null} The box that was dragged. */
  zoom = null;
  /** @type {Zoom | null} The box in sight, whether dragged or followed. */
  sight = null;
  /** @type {Camera | null} */
  camera = null;
  /** @type {Arrangement | null} */
  drawn = null;
  /** @type {Frame | null} */
  frame = null;

  /** @param {Stage} stage */
  constructor(stage) {
    super("graph", "Graph");
    const { player, tape } = stage;
    this.stage = stage;
    this.graph = { nodes: tape.run.nodes, arcs: tape.run.arcs, values: longestValues(tape.run) };
    this.drawing = new Drawing(svg("svg", { role: "img", "aria-label": "The graph at this step" }));
    this.band = el("div", { class: "tp-band", hidden: true });
    this.body.append(this.drawing.element, this.band);
    this.crowded = this.leftOut.appendChild(explained(el("span"), CROWDED));
    this.blueMeans = el("span");
    const key = [
      el("span", {}, el("i", { class: "tp-key-queued" }), this.blueMeans),
      el("span", {}, el("i", { class: "tp-key-end" }), "source, target"),
    ];
    this.element.append(el("div", { class: "tp-legend tp-graph-key" }, ...key));
    this.unzoom = this.addTool("Reset zoom", "Reset the zoom: Graph", () => this.setZoom(null));
    this.unzoom.hidden = true;
    this.follow = this.addTool("Follow", "Follow the action", () => {
      this.setZoom(null);
      player.change({ following: !player.layout.following });
    });
    this.body.onpointerdown = (event) => this.drag(event);
    this.body.onpointerover = ({ target }) => this.describe(target);
    this.body.onclick = ({ target }) => this.clicked(target);
    this.body.ondblclick = () => this.setZoom(null);
    // The labels were placed by their widths in the font before.
    document.fonts.addEventListener("loadingdone", () => (this.camera = null), player.listening);
  }

  /** @param {Frame} frame */
  draw(frame) {
    this.frame = frame;
    const { width, height, camera } = this;
    if (!width || !height) return;
    const { font, scale } = frame.theme;
    const smallest = this.stage.player.layout.projecting ? SMALLEST_PROJECTED * scale : 0;
    const type = { font, scale, smallest };
    const basis = JSON.stringify([camera?.view.width, camera?.view.height, camera?.type]);
    const isKept = camera && basis === JSON.stringify([width, height, type]);
    this.camera = isKept ? camera : new Camera(this.graph, width, height, type);

    const { following } = this.stage.player.layout;
    this.sight = this.zoom ?? (following ? this.camera.following(frame.tape) : null);
    const arrangement = this.camera.drawing(this.sight);
    if (arrangement !== this.drawn) this.drawing.lay(frame.tape.run, arrangement);
    this.drawn = arrangement;
    light(this.drawing, arrangement, frame, this.stage.changedArcs);

    setText(this.blueMeans, blueMeans(frame.tape));
    const isCrowded = arrangement.missing.length > 0;
    setText(this.crowded, isCrowded ? LABELS_HIDDEN : "");
    this.crowded.hidden = !isCrowded;
    this.follow.ariaPressed = String(following);
    const { whole } = this.camera;
    this.follow.hidden = !following && !whole.missing.length && whole.scale === scale;
  }

  picture() {
    const frame = /** @type {Frame} */ (this.frame);
    const theme = { ...frame.theme, font: FILE_FONT };
    const type = { scale: theme.scale, ...this.camera?.type, font: FILE_FONT };
    const arrangement = this.arrangedForFile(type);
    const drawing = new Drawing(svg("svg"));
    drawing.lay(frame.tape.run, arrangement);
    light(drawing, arrangement, { ...frame, theme }, this.stage.changedArcs);
    if (arrangement.missing.length) {
      const size = 12 * theme.scale;
      const y = arrangement.labeller.view.height + size;
      const look = { "font-size": size, fill: theme.muted };
      drawing.element.append(svg("text", { x: size, y, ...look }, LABELS_HIDDEN));
      setAttributes(drawing.element, { height: Math.ceil(y + size / 2) });
    }
    return pictureOf(drawing.element, this.body, theme.paper);
  }

  /**
   * A file's font is wider than the page's, so its picture grows if it would have fewer labels.
   * @param {Type} type
   */
  arrangedForFile(type) {
    const hiddenOnScreen = this.drawn?.missing.length ?? 0;
    for (let growth = 1; ; growth += 0.1) {
      const [width, height] = [this.width, this.height].map((side) => Math.round(growth * side));
      const arrangement = new Camera(this.graph, width, height, type).drawing(this.sight);
      if (arrangement.missing.length <= hiddenOnScreen || growth > MOST_GROWTH) return arrangement;
    }
  }

  /** @param {Zoom | null} zoom */
  setZoom(zoom) {
    this.zoom = zoom;
    this.unzoom.hidden = !zoom;
    this.stage.redraw();
  }

  /**
   * A drag with the mouse zooms in on its box. A finger scrolls the page instead.
   * @param {PointerEvent} start
   */
  drag(start) {
    if (start.pointerType === "touch" || start.button) return;
    const { body, band } = this;
    const corner = body.getBoundingClientRect();
    const dragging = new AbortController();
    const boxTo = (/** @type {PointerEvent} */ { x, y }) => ({
      left: Math.min(x, start.x) - corner.x,
      top: Math.min(y, start.y) - corner.y,
      width: Math.abs(x - start.x),
      height: Math.abs(y - start.y),
    });
    const move = (/** @type {PointerEvent} */ event) => {
      const box = boxTo(event);
      band.hidden = Math.min(box.width, box.height) < SHORTEST_DRAG;
      if (!band.hidden) body.setPointerCapture(event.pointerId);
      for (const [side, value] of Object.entries(box)) band.style.setProperty(side, `${value}px`);
    };
    const end = (/** @type {PointerEvent} */ event) => {
      dragging.abort();
      if (band.hidden) return;
      band.hidden = true;
      const { left, top, width, height } = boxTo(event);
      const from = this.sight ?? { x: 0.5, y: 0.5, width: 1, height: 1 };
      const [across, up] = [from.width / this.width, from.height / this.height];
      this.setZoom({
        x: from.x + (left + (width - this.width) / 2) * across,
        y: from.y + (top + (height - this.height) / 2) * up,
        width: Math.max(width * across, 0.005),
        height: Math.max(height * up, 0.005),
      });
    };
    addEventListener("pointermove", move, dragging);
    addEventListener("pointerup", end, dragging);
  }

  /**
   * Gives the node or the arc under the pointer its whole text, as a tip.
   * @param {EventTarget | null} target
   */
  describe(target) {
    const { tape } = this.stage;
    const { nodes, arcs, source, target: end } = tape.run;
    const { element, node, arc } = ownerOf(target);
    if (arc !== undefined)
      element?.setAttribute("data-tip", `${arcs[arc].name} ${arcs[arc].label}`);
    if (node === undefined) return;
    const role = node === source ? " (source)" : node === end ? " (target)" : "";
    element?.setAttribute("data-tip", `${nodes[node].name}${role} ${valueAt(tape, node)}`);
  }

  /**
   * An arc's costs can be changed. The arc itself stands for the newest path so far that uses it.
   * @param {EventTarget | null} target
   */
  clicked(target) {
    const { element, node, arc = -1 } = ownerOf(target);
    const { whatIf } = this.stage.player;
    if (whatIf?.isOffered && element?.matches('[data-kind="cost"]')) {
      element.removeAttribute("data-tip"); // it would cover the form
      return whatIf.open(arc, element);
    }
    const { run, position } = this.stage.tape;
    const steps = run.steps.slice(0, position + 1);
    const step = steps.findLast(({ path = -1 }) => run.paths[path]?.arcs.includes(arc));
    if (node !== undefined) this.stage.pick({ node });
    else if (step) this.stage.pick({ path: step.path });
  }
}

/** @param {EventTarget | null} target */
function ownerOf(target) {
  const element = target instanceof Element ? target.closest("[data-node], [data-arc]") : null;
  const [node, arc] = ["data-node", "data-arc"].map((name) =>
    element?.hasAttribute(name) ? Number(element.getAttribute(name)) : undefined,
  );
  return { element, node, arc };
}

/**
 * Draws what depends on the step.
 * @param {Drawing} drawing
 * @param {Arrangement} arrangement
 * @param {Frame} frame
 * @param {number[]} [changed] The arcs whose costs the visitor has changed.
 */
function light(drawing, arrangement, frame, changed = []) {
  const { tape, picked } = frame;
  const { path, tree, shortcut, front, queued, crossed } = litBy(tape);
  const favoured = [...changed, ...(tape.preprocessing ? [] : [...path, ...front])];
  drawing.drawLabels(labelsOf(arrangement, frame, favoured));
  drawing.mark("tp-changed", { arcs: changed });
  drawing.mark("tp-queued", { nodes: queued });
  drawing.mark("tp-current", { arcs: path, nodes: [tape.step.node] });
  drawing.mark("tp-tree", { arcs: tree });
  drawing.mark("tp-shortcut", { arcs: shortcut });
  drawing.mark("tp-front", { arcs: front });
  drawing.cross(arrangement.routes[crossed ?? -1], 6 * arrangement.scale);
  const pickedArcs = picked?.arcs ?? tape.run.paths[picked?.path ?? -1]?.arcs;
  drawing.mark("tp-picked", { arcs: pickedArcs, nodes: [picked?.node] });
}

/**
 * What the sentence names goes first. Next come the value at the step's node, the costs of the lit
 * arcs, and those of the arcs that the extracted path can go on by.
 * @param {Arrangement} arrangement
 * @param {Frame} frame
 * @param {number[]} litArcs
 * @returns {Label[]}
 */
function labelsOf(arrangement, { tape, picked, theme }, litArcs) {
  const { labeller, shapes, names, costs, values } = arrangement;
  const { step, run } = tape;
  const { named, node = -1 } = step;
  const nodes = new Set([...named.nodes, ...(picked?.node === undefined ? [] : [picked.node])]);
  const isLegible = (/** @type {number} */ node) =>
    shapes[node].lines.length && within(shapes[node], labeller.view);
  const value = valueAt(tape, node) ? [values[node]] : [];
  const namesValue = tape.preprocessing || step.text.includes(`π(${run.nodes[node]?.name})`);
  const needed = [
    ...named.arcs.map((arc) => costs[arc]),
    ...[...nodes].filter((node) => !isLegible(node)).map((node) => names[node]),
    ...(namesValue ? value : []),
  ];
  const from = run.paths[step.current ?? -1]?.head;
  const onward = costs.filter((_, arc) => run.arcs[arc][step.side ? "head" : "tail"] === from);
  const wanted = [...value, ...litArcs.map((arc) => costs[arc]), ...onward];
  return [...labeller.favour(arrangement.placed, needed, wanted)].flatMap(([label, spot]) => {
    const { x, y, to } = spot;
    if (label.kind !== "value") return { ...label, x, y, to, named: needed.includes(label) };
    // A value may be shorter than the room kept for it, and then moves up to its node.
    const { node = -1 } = label;
    const text = valueAt(tape, node);
    const now = wish("value", { node }, arrangement.words(text), theme.font);
    return text ? { ...now, ...keptWithin({ ...now, x: shapes[node].x, y }, spot), to } : [];
  });
}
