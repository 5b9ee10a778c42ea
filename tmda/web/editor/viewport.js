// @ts-nocheck
// Pan and zoom: between the graph's own coordinates, where y points up, and pixels.

import { clamp, distance } from "../common/numbers.js";
import { boxAround, usualGap } from "../graph/shapes.js";

export const NODE_RADIUS = 17;
const MARGIN = 76;

export const apart = (a, b) => distance([a.x, a.y], [b.x, b.y]);

export const centresOf = (nodes) => nodes.map(({ x, y }) => [x, y]);

export class Viewport {
  centre = { x: 0, y: 0 };
  scale = 100;
  fittedScale = 100;
  radius = NODE_RADIUS;
  width = 0;
  height = 0;

  /** The room around a fitted drawing, of which a phone has less to spare. */
  get margin() {
    return Math.min(MARGIN, this.width / 8);
  }

  toScreen({ x, y }) {
    return {
      x: this.width / 2 + (x - this.centre.x) * this.scale,
      y: this.height / 2 - (y - this.centre.y) * this.scale,
    };
  }

  toGraph({ x, y }) {
    return {
      x: this.centre.x + (x - this.width / 2) / this.scale,
      y: this.centre.y - (y - this.height / 2) / this.scale,
    };
  }

  /** Where a node dropped at `pixel` goes: in line with a node that it nearly lines up with. */
  snapped(pixel, others) {
    const point = this.toGraph(pixel);
    // Digits finer than a pixel would only make links longer.
    const digits = clamp(Math.ceil(Math.log10(this.scale)), 0, 20);
    const snap = (axis) =>
      others.find((node) => Math.abs(node[axis] - point[axis]) * this.scale < this.radius / 3)?.[
        axis
      ] ?? Number(point[axis].toFixed(digits));
    return { x: snap("x"), y: snap("y") };
  }

  shows(node) {
    const { x, y } = this.toScreen(node);
    return x > 0 && x < this.width && y > 0 && y < this.height;
  }

  fit(nodes) {
    const { x, y, width, height } = boxAround(nodes.length ? centresOf(nodes) : [[0, 0]]);
    this.centre = { x, y };
    const room = (pixels) => Math.max(pixels - 2 * this.margin, MARGIN);
    const filling = Math.min(room(this.width) / width, room(this.height) / height);
    // A graph of two or three nodes keeps some room to grow.
    const scale = Math.min(filling, (nodes.length < 3 ? 480 : 320) / usualGap(centresOf(nodes), 0.5));
    this.scale = this.fittedScale = scale || 100;
    this.sizeNodes(nodes);
  }

  /** Nodes shrink where they would otherwise touch. */
  sizeNodes(nodes) {
    const gap = usualGap(centresOf(nodes), 0.5) * this.scale;
    this.radius = clamp(0.24 * gap, 4, NODE_RADIUS);
  }

  pan(dx, dy) {
    this.centre = { x: this.centre.x - dx / this.scale, y: this.centre.y + dy / this.scale };
  }

  zoom(factor, pixel, nodes) {
    const fixed = this.toGraph(pixel);
    this.scale = clamp(this.scale * factor, this.fittedScale / 8, this.fittedScale * 200);
    const moved = this.toScreen(fixed);
    this.pan(pixel.x - moved.x, pixel.y - moved.y);
    this.sizeNodes(nodes);
  }
}
