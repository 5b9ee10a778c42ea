// @ts-nocheck
// Draws a draft as SVG. Arcs and labels go where graph/geometry.js and graph/labels.js
// put them, so a graph looks the same here and in Step through.

import { setAttributes, setText, svg, syncChildren } from "../common/dom.js";
import { shorten, textWidth, vectorText } from "../common/text.js";
import { clearance, nodeShape, routeArcs } from "../graph/geometry.js";
import { arcSpots, MOST_LABELS, nodeSpots, overlap, placeLabels } from "../graph/labels.js";
import { NODE_RADIUS, Viewport } from "./viewport.js";

const FONT_SIZE = 13;
const NAME_SIZE = 15;
const LABEL_HEIGHT = 18;
const RIM = 13;
// With smaller nodes than this, text would bury the drawing.
const LEGIBLE_RADIUS = 10;
// Placing more labels than this would make a drag stutter.
const MOST_LABELS_IN_MOTION = 50;

const pathThrough = (points) =>
  `M${points.map((point) => point.map((v) => v.toFixed(1))).join("L")}`;

function boxAround({ width, height }, margin = 0) {
  const [w, h] = [width + 2 * margin, height + 2 * margin];
  return { x: -w / 2, y: -h / 2, width: w, height: h, rx: h / 2 };
}

export class Canvas {
  view = new Viewport();
  /** One box per node, in pixels. */
  shapes = [];

  constructor(element) {
    this.element = element;
    [this.arcs, this.labels, this.nodes] = [svg("g"), svg("g"), svg("g")];
    this.preview = svg("g", { class: "ed-preview" });
    this.layers = element.appendChild(
      svg("g", {}, this.arcs, this.labels, this.nodes, this.preview),
    );
  }

  get rimWidth() {
    return (RIM * this.view.radius) / NODE_RADIUS;
  }

  /** The nearest node that is within `reach` of the pixel, or null. */
  nodeAt({ x, y }, reach, except = null) {
    const gaps = this.shapes.map((shape, node) =>
      node === except ? Infinity : clearance([x, y], shape),
    );
    const nearest = Math.min(...gaps);
    return nearest <= reach ? gaps.indexOf(nearest) : null;
  }

  draw(draft, { inMotion = false } = {}) {
    this.theme = { scale: 1, font: getComputedStyle(this.element).fontFamily };
    this.shapes = draft.nodes.map((node) => this.shapeOf(node));
    this.routes = routeArcs(draft.arcs, this.shapes, this.theme);
    const { costs, captions } = this.placeTexts(
      draft,
      inMotion ? MOST_LABELS_IN_MOTION : MOST_LABELS,
    );
    this.labelBoxes = costs;
    this.slide(0, 0);
    this.drawArcs();
    this.drawLabels();
    this.drawNodes(draft, captions);
  }

  /** Shifts the picture without working it out again, which keeps panning smooth. */
  slide(dx, dy) {
    setAttributes(this.layers, { transform: `translate(${dx} ${dy})` });
  }

  shapeOf(node) {
    const { radius, nameRoom: room } = this.view;
    const name = radius < LEGIBLE_RADIUS ? "" : node.name;
    return nodeShape(name, this.view.toScreen(node), { radius, room, size: NAME_SIZE }, this.theme);
  }

  /** A box for each arc's costs and for each node's role. One with no room is `hidden`. */
  placeTexts(draft, most) {
    const { width, height, radius } = this.view;
    const sight = { x: width / 2, y: height / 2, width, height };
    const boxFor = (text, [x, y]) => {
      const size = { width: textWidth(text, FONT_SIZE, this.theme) + 8, height: LABEL_HEIGHT };
      return { text, x, y, ...size, hidden: true };
    };
    const costs = draft.arcs.map((arc, i) =>
      boxFor(shorten(vectorText(arc.costs), 36), this.routes[i].at(0.5)),
    );
    const captions = this.shapes.map(({ x, y }, node) => {
      const roles = ["source", "target"].filter((role) => draft[role] === node);
      if (draft.nodes[node].zone && radius >= LEGIBLE_RADIUS) roles.push("zone");
      return boxFor(roles.join(", "), [x, y]);
    });

    const inSight = [...costs.keys()].filter((arc) => overlap(costs[arc], sight));
    const shown = radius >= LEGIBLE_RADIUS && inSight.length <= most ? inSight : [];
    const labels = [
      ...shown.map((arc) => ({
        box: costs[arc],
        arc,
        spots: arcSpots(this.routes[arc], costs[arc].width, LABEL_HEIGHT),
      })),
      ...captions.flatMap((box, node) =>
        box.text ? { box, spots: nodeSpots(this.shapes[node], box.width, LABEL_HEIGHT) } : [],
      ),
    ];
    // Keeping clear of arcs is slow, and futile where they are too dense to label.
    const routes = shown.length ? this.routes : [];
    placeLabels(labels, this.shapes, routes, sight).forEach((spot, i) => {
      if (spot) Object.assign(labels[i].box, { x: spot.x, y: spot.y, hidden: false });
    });
    this.isCrowded = inSight.some((arc) => costs[arc].hidden);
    return { costs, captions };
  }

  drawArcs() {
    const part = (name) => svg("path", { class: name });
    const create = () =>
      svg("g", { class: "ed-arc" }, part("ed-grip"), part("ed-line"), part("ed-head"));
    syncChildren(this.arcs, this.routes, create, (group, route, i) => {
      const [line, arrow] = [pathThrough(route.line), pathThrough(route.arrow)];
      setAttributes(group, { "data-arc": i });
      [line, line, arrow].forEach((d, k) => setAttributes(group.children[k], { d }));
    });
  }

  drawLabels() {
    const create = () => svg("g", { class: "ed-label" }, svg("rect"), svg("text"));
    syncChildren(this.labels, this.labelBoxes, create, (group, box, i) => {
      setAttributes(group, { "data-arc": i, transform: `translate(${box.x} ${box.y})` });
      group.classList.toggle("ed-crowded", box.hidden);
      setAttributes(group.firstChild, { ...boxAround(box), rx: 5 });
      setText(group.lastChild, box.text);
    });
  }

  drawNodes(draft, captions) {
    const create = () =>
      svg(
        "g",
        { class: "ed-node" },
        ...["ed-rim", "ed-disc", "ed-ring"].map((name) => svg("rect", { class: name })),
        ...["ed-name", "ed-caption"].map((name) => svg("text", { class: name })),
        svg("title"),
      );
    syncChildren(this.nodes, this.shapes, create, (group, shape, i) => {
      const [rim, disc, ring, name, caption, tooltip] = group.children;
      setAttributes(group, {
        "data-name": draft.nodes[i].name,
        transform: `translate(${shape.x} ${shape.y})`,
      });
      group.classList.toggle("ed-source", draft.source === i);
      group.classList.toggle("ed-target", draft.target === i);
      setAttributes(rim, boxAround(shape, this.rimWidth));
      setAttributes(disc, boxAround(shape));
      setAttributes(ring, boxAround(shape, -0.1 * shape.height));
      setText(name, shape.text);
      setText(caption, captions[i].hidden ? "" : captions[i].text);
      setAttributes(caption, { x: captions[i].x - shape.x, y: captions[i].y - shape.y });
      setText(tooltip, draft.nodes[i].name);
    });
  }

  /**
   * Gives exactly these nodes and arcs the class `name`.
   * @param {string} name
   * @param {{nodes?: number[], arcs?: number[]}} marked
   */
  mark(name, { nodes = [], arcs = [] }) {
    for (const element of this.element.querySelectorAll(`.${name}`)) element.classList.remove(name);
    for (const node of nodes) this.nodes.children[node]?.classList.add(name);
    for (const arc of arcs) {
      for (const layer of [this.arcs, this.labels]) layer.children[arc]?.classList.add(name);
    }
  }

  /** The arc being drawn from node `tail`: to node `head`, or to the pixel if that is null. */
  showPreview(tail, head, pixel) {
    const { height } = this.shapes[tail];
    const ends = [this.shapes[tail], this.shapes[head] ?? { ...pixel, width: height, height }];
    const [route] = routeArcs([{ tail: 0, head: head === tail ? 0 : 1 }], ends, this.theme);
    this.preview.replaceChildren(
      svg("path", { class: "ed-line", d: pathThrough(route.line) }),
      svg("path", { class: "ed-head", d: pathThrough(route.arrow) }),
    );
  }

  /** The place that a dragged node came from. */
  showGhost(shape) {
    this.preview.replaceChildren(
      svg("rect", { ...boxAround(shape), transform: `translate(${shape.x} ${shape.y})` }),
    );
  }

  clearPreview() {
    this.preview.replaceChildren();
  }
}
