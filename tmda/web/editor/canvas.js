// The editor's drawing of a draft: the shared one, with a view to pan and a preview of each drag.

import { setAttributes, setText, svg } from "../common/dom.js";
import { shorten, shortened, vectorText } from "../common/text.js";
import { Drawing, movedTo, outline, pathThrough } from "../graph/drawing.js";
import { Labeller, MOST_LABELS, wish } from "../graph/labels.js";
import { routeArcs } from "../graph/routes.js";
import { clearance, gapBetween, nameWords, nodeShape, overlap, squareAt } from "../graph/shapes.js";
import { apart, NODE_RADIUS, Viewport } from "./viewport.js";

/** @import { Label, Route, Shape } from "../graph/types.js" */
/** @import { EditorGraph } from "./types.js" */
/** @typedef {{x: number, y: number}} Pixel */

const LABEL_SIZE = 13;
const NAME_SIZE = 15;
const LONGEST_COST = 36;
const RIM = 13;
// The widths in pixels that a name is given in turn, until its node is clear of the others.
const NAME_WIDTHS = [130, 100, 75, 58, 44, 32];
// The pixels to keep between two nodes, and between two that an arc joins.
const NODE_GAP = 3;
const ARROW_ROOM = 10;
// With smaller nodes than this, text would bury the drawing.
const LEGIBLE_RADIUS = 10;
// Placing more labels than this would make a drag stutter.
const MOST_LABELS_IN_MOTION = 50;

export class Canvas extends Drawing {
  view = new Viewport();
  /** @type {Shape[]} */
  shapes = [];
  /** @type {Label[]} Each arc's costs, and then the roles of nodes. */
  labelBoxes = [];
  isCrowded = false;
  preview = this.layers.appendChild(svg("g", { class: "ed-preview" }));

  get rimWidth() {
    return (RIM * this.view.radius) / NODE_RADIUS;
  }

  /**
   * The nearest node that is within `reach` of the pixel, or null.
   * @param {Pixel} pixel
   * @param {number} reach
   * @param {number | null} [except]
   */
  nodeAt({ x, y }, reach, except = null) {
    const gaps = this.shapes.map((shape, node) =>
      node === except ? Infinity : clearance([x, y], shape),
    );
    const nearest = Math.min(...gaps);
    return nearest <= reach ? gaps.indexOf(nearest) : null;
  }

  /** @param {EditorGraph} draft */
  draw(draft, { inMotion = false } = {}) {
    const font = getComputedStyle(this.element).fontFamily;
    this.shapes = this.shapesOf(draft, font);
    const routes = routeArcs(draft.arcs, this.shapes, 1);
    const most = inMotion ? MOST_LABELS_IN_MOTION : MOST_LABELS;
    this.labelBoxes = this.placeLabels(draft, routes, font, most);
    this.slide(0, 0);
    this.drawArcs(routes);
    this.drawNodes(draft, this.shapes, this.rimWidth);
    this.drawLabels(this.labelBoxes);
    draft.nodes.forEach(({ name }, node) => {
      const group = this.nodes.children[node];
      setText(group.querySelector("title") ?? group.appendChild(svg("title")), name);
    });
  }

  /**
   * Shifts the picture without working it out again, which keeps panning smooth.
   * @param {number} dx
   * @param {number} dy
   */
  slide(dx, dy) {
    setAttributes(this.layers, { transform: `translate(${dx} ${dy})` });
  }

  /**
   * Nodes stay where they were put. So a name that would reach another node loses its middle.
   * @param {EditorGraph} draft
   * @param {string} font
   */
  shapesOf({ nodes, arcs }, font) {
    const { radius, margin } = this.view;
    const joined = new Set(arcs.flatMap(({ tail, head }) => [`${tail} ${head}`, `${head} ${tail}`]));
    /** @type {(shape: Shape, node: number, all: Shape[]) => boolean} */
    const isTight = (shape, node, all) =>
      shape.width > 2 * radius &&
      all.some((other, i) => {
        const gap = gapBetween(shape, other);
        if (i === node || gap >= ARROW_ROOM) return false;
        const leastGap = joined.has(`${node} ${i}`) ? ARROW_ROOM : NODE_GAP;
        // Nodes that are close even without their names gain little from shorter ones.
        const gapWithoutNames = apart(shape, other) - 2 * radius;
        return gap < Math.min(leastGap, gapWithoutNames / 2);
      });
    // A wider name would be cut off at the edge of a fitted drawing.
    const [widest, ...narrower] = NAME_WIDTHS.map((width) => Math.min(width, 2 * margin - 16));
    let shapes = nodes.map((node) => this.shapeOf(node, widest, font));
    for (const width of narrower) {
      const tight = shapes.map(isTight);
      if (!tight.includes(true)) break;
      shapes = shapes.map((shape, i) => (tight[i] ? this.shapeOf(nodes[i], width, font) : shape));
    }
    return shapes;
  }

  /**
   * @param {EditorGraph["nodes"][number]} node
   * @param {number} nameWidth
   * @param {string} font
   */
  shapeOf(node, nameWidth, font) {
    const { radius } = this.view;
    const { x, y } = this.view.toScreen(node);
    const size = node.name.length > 3 ? LABEL_SIZE : NAME_SIZE;
    const [first, ...rest] = nameWords(node.name, size, font).lines;
    const lines = (radius < LEGIBLE_RADIUS ? [] : [first, rest.join("")])
      .filter(Boolean)
      .map((line) => shortened(line, nameWidth, size, { font, bold: true }));
    return nodeShape({ lines, size: lines.length && size }, [x, y], radius, font);
  }

  /**
   * @param {EditorGraph} draft
   * @param {Route[]} routes
   * @param {string} font
   * @param {number} most With more arcs than this in sight, none is labelled.
   * @returns {Label[]}
   */
  placeLabels(draft, routes, font, most) {
    const { width, height, radius } = this.view;
    const sight = { x: width / 2, y: height / 2, width, height };
    const words = (/** @type {string} */ text) => ({ lines: [text], size: LABEL_SIZE });
    const costs = draft.arcs.map(({ costs }, arc) =>
      wish("cost", { arc }, words(shorten(vectorText(costs), LONGEST_COST)), font),
    );
    const roles = draft.nodes.flatMap(({ zone }, node) => {
      const names = [
        node === draft.source && "source",
        node === draft.target && "target",
        zone && radius >= LEGIBLE_RADIUS && "zone",
      ].filter(Boolean);
      return names.length ? wish("value", { node }, words(names.join(", ")), font) : [];
    });

    const middles = routes.map((route) => squareAt(route.at(0.5)));
    const inSight = costs.filter((_, arc) => overlap(middles[arc], sight));
    const shown = radius >= LEGIBLE_RADIUS && inSight.length <= most ? inSight : [];
    // Keeping clear of arcs is slow, and futile where they are too dense to label.
    const labeller = new Labeller(this.shapes, shown.length ? routes : [], sight);
    const placed = labeller.place(shown, labeller.place(roles));
    this.isCrowded = inSight.some((label) => !placed.has(label));
    return [...costs, ...roles.filter((label) => placed.has(label))].map((label, arc) => {
      const { x, y } = placed.get(label) ?? middles[arc];
      return { ...label, x, y, hidden: !placed.has(label) };
    });
  }

  /**
   * The arc being drawn from node `tail`: to node `head`, or to the pixel if that is null.
   * @param {number} tail
   * @param {number | null} head
   * @param {Pixel} pixel
   */
  showPreview(tail, head, pixel) {
    const from = this.shapes[tail];
    const to = this.shapes[head ?? -1] ?? {
      ...from,
      ...squareAt([pixel.x, pixel.y], 2 * from.radius),
    };
    const [route] = routeArcs([{ tail: 0, head: head === tail ? 0 : 1 }], [from, to], 1);
    this.preview.replaceChildren(
      svg("path", { class: "gr-line", d: pathThrough(route.line) }),
      svg("path", { class: "gr-head", d: pathThrough(route.arrow) }),
    );
  }

  /**
   * The place that a dragged node came from.
   * @param {Shape} shape
   */
  showGhost(shape) {
    this.preview.replaceChildren(svg("rect", { ...outline(shape), transform: movedTo(shape) }));
  }

  clearPreview() {
    this.preview.replaceChildren();
  }
}
