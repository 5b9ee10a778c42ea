// A graph as SVG, for the player and the editor. drawing.css gives it its look.

import { setAttributes, setText, svg, syncChildren } from "../common/dom.js";
import { LINE_HEIGHT } from "./shapes.js";

/** @import { Box, Label, Route, Shape, Words } from "./types.js" */
/** @typedef {{nodes: {name: string}[], source: number | null, target: number | null}} Named */

/** @param {number[][]} points */
export const pathThrough = (points) =>
  `M${points.map((point) => point.map((value) => value.toFixed(1))).join("L")}`;

/**
 * The attributes of a <rect> about the origin.
 * @param {Box & {radius?: number}} box
 * @param {number} [margin]
 */
export function outline({ width, height, radius = 4 }, margin = 0) {
  const [w, h] = [width + 2 * margin, height + 2 * margin];
  return { x: -w / 2, y: -h / 2, width: w, height: h, rx: radius + margin };
}

/** @param {Box} box */
export const movedTo = ({ x, y }) => `translate(${x.toFixed(1)} ${y.toFixed(1)})`;

/** @type {(text: Element, words: Words) => void} */
function write(text, { lines, size }) {
  setAttributes(text, { "font-size": size });
  syncChildren(
    text,
    lines,
    () => svg("tspan", { x: 0 }),
    (span, line, i) => {
      setAttributes(span, { y: (i - (lines.length - 1) / 2) * size * LINE_HEIGHT });
      setText(span, line);
    },
  );
}

/** @type {(tag: string, ...names: string[]) => Element[]} */
const parts = (tag, ...names) => names.map((name) => svg(tag, { class: `gr-${name}` }));

export class Drawing {
  arcs = svg("g");
  leaders = svg("path", { class: "gr-leaders" });
  nodes = svg("g");
  labels = svg("g");
  crossed = svg("path", { class: "gr-cross" });
  layers = svg("g", {}, this.arcs, this.leaders, this.nodes, this.labels, this.crossed);

  /** @param {SVGElement} element */
  constructor(element) {
    this.element = element;
    element.classList.add("gr-drawing");
    element.append(this.layers);
  }

  /** @param {Route[]} routes */
  drawArcs(routes) {
    const create = () => svg("g", { class: "gr-arc" }, ...parts("path", "grip", "line", "head"));
    syncChildren(this.arcs, routes, create, (group, route, arc) => {
      const [line, arrow] = [pathThrough(route.line), pathThrough(route.arrow)];
      setAttributes(group, { "data-arc": arc });
      [line, line, arrow].forEach((d, i) => setAttributes(group.children[i], { d }));
    });
  }

  /** @type {(graph: Named, arrangement: import("./arrange.js").Arrangement) => void} */
  lay(graph, { shapes, routes, scale, labeller: { view } }) {
    const radius = Math.min(...shapes.map((shape) => shape.radius));
    const thickness = Math.min(Math.max(radius / 3, 2), 3.2 * scale);
    const style = `--scale: ${scale}; --thick: ${thickness}px`;
    setAttributes(this.element, { width: view.width, height: view.height, style });
    this.drawArcs(routes);
    this.drawNodes(graph, shapes, 3);
  }

  /**
   * @param {Named} graph
   * @param {Shape[]} shapes
   * @param {number} rimWidth How far beyond its edge a node answers to the pointer.
   */
  drawNodes({ nodes, source, target }, shapes, rimWidth) {
    const create = () =>
      svg("g", { class: "gr-node" }, ...parts("rect", "rim", "disc", "ring"), svg("text"));
    syncChildren(this.nodes, shapes, create, (group, shape, node) => {
      const [rim, disc, ring, name] = group.children;
      setAttributes(group, {
        "data-node": node,
        "data-name": nodes[node].name,
        "data-end": node === source || node === target,
        transform: movedTo(shape),
      });
      setAttributes(rim, outline(shape, rimWidth));
      setAttributes(disc, outline(shape));
      setAttributes(ring, outline(shape, -Math.min(2.5, 0.4 * shape.radius)));
      write(name, shape);
    });
  }

  /** @param {Label[]} labels */
  drawLabels(labels) {
    const create = () => svg("g", { class: "gr-label" }, svg("rect"), svg("text"));
    syncChildren(this.labels, labels, create, (group, label) => {
      setAttributes(group, {
        "data-kind": label.kind,
        "data-node": label.node,
        "data-arc": label.arc,
        "data-named": label.named,
        "data-hidden": label.hidden,
        "data-leader": Boolean(label.to),
        transform: movedTo(label),
      });
      setAttributes(group.children[0], outline(label));
      write(group.children[1], label);
    });
    const leaders = labels.map(({ x, y, to }) => (to ? pathThrough([[x, y], to]) : ""));
    setAttributes(this.leaders, { d: leaders.join("") });
  }

  /**
   * Crosses out one arc, just before its arrowhead, or none.
   * @param {Route | undefined} route
   * @param {number} reach From the middle of the cross to its sides.
   */
  cross(route, reach) {
    const strokes = (route ? [route.at(1)] : []).flatMap(([x, y]) =>
      [reach, -reach].map((up) =>
        pathThrough([
          [x - reach, y - up],
          [x + reach, y + up],
        ]),
      ),
    );
    setAttributes(this.crossed, { d: strokes.join("") });
  }

  /**
   * Gives exactly these nodes and arcs, and the arcs' labels, the class `name`.
   * @param {string} name
   * @param {{nodes?: (number | undefined)[], arcs?: (number | undefined)[]}} marked
   */
  mark(name, { nodes = [], arcs = [] }) {
    const marked = new Set([
      ...nodes.map((node) => this.nodes.children[node ?? -1]),
      ...arcs.map((arc) => this.arcs.children[arc ?? -1]),
      ...arcs.map((arc) => this.labels.querySelector(`[data-arc="${arc}"]`)),
    ]);
    for (const element of this.element.querySelectorAll(`.${name}`))
      if (!marked.has(element)) element.classList.remove(name);
    for (const element of marked) element?.classList.toggle(name, true);
  }
}
