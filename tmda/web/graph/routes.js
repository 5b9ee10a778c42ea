// Where a graph's arcs go. They bend apart, and around nodes in their way.

import { groupBy } from "../common/groups.js";
import { cheapest, clamp, distance } from "../common/numbers.js";
import { clearance, overlap } from "./shapes.js";

/** @import { Arc, Curve, Route, Shape } from "./types.js" */

// Past this many nodes times arcs, arcs no longer bend around nodes.
const MOST_AVOIDED = 20_000;
const BENDS = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5];

/**
 * @param {Arc[]} arcs
 * @param {Shape[]} shapes
 * @param {number} scale
 */
export function routeArcs(arcs, shapes, scale) {
  const pair = (/** @type {Arc} */ { tail, head }) =>
    `${Math.min(tail, head)} ${Math.max(tail, head)}`;
  const obstacles = shapes.length * arcs.length <= MOST_AVOIDED ? shapes : [];
  /** @type {Route[]} */
  const routes = [];
  for (const bundle of groupBy(arcs.keys(), (arc) => pair(arcs[arc])).values()) {
    const { tail, head } = arcs[bundle[0]];
    const [from, to] = [shapes[tail], shapes[head]];
    const curves =
      tail === head
        ? loops(from, bundle.length, neighbours(arcs, shapes, tail))
        : fan(from, to, bundle.length, obstacles, scale);
    bundle.forEach((arc, i) => {
      /** @type {Curve} */
      const at = arcs[arc].tail === tail ? curves[i] : (t) => curves[i](1 - t);
      routes[arc] = trimmed(at, shapes[arcs[arc].tail], shapes[arcs[arc].head], scale);
    });
  }
  return routes;
}

/** @type {(arcs: Arc[], shapes: Shape[], node: number) => Shape[]} */
function neighbours(arcs, shapes, node) {
  const others = arcs.filter(({ tail, head }) => (tail === node) !== (head === node));
  return others.map(({ tail, head }) => shapes[tail + head - node]);
}

/**
 * `count` curves between two nodes, evenly apart, and all moved aside if a node is in the way.
 * @type {(from: Shape, to: Shape, count: number, obstacles: Shape[], scale: number) => Curve[]}
 */
function fan(from, to, count, obstacles, scale) {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const length = Math.hypot(dx, dy) || 1;
  const spacing = Math.min(length * 0.3, (count > 4 ? 1.7 : 2.9) * Math.max(from.radius, 5));
  /** @type {(bend: number) => Curve} */
  const curve = (bend) => (t) => {
    const aside = (4 * t * (1 - t) * bend) / length;
    return [from.x + dx * t + dy * aside, from.y + dy * t - dx * aside];
  };
  const curves = (/** @type {number} */ shift) =>
    Array.from({ length: count }, (_, i) => curve(shift + ((count - 1) / 2 - i) * spacing));
  const stride = Math.min(15 * scale, length / 10);
  const spare = 10 * stride + count * spacing;
  const [width, height] = [Math.abs(dx) + spare, Math.abs(dy) + spare];
  const reach = { x: from.x + dx / 2, y: from.y + dy / 2, width, height };
  const others = obstacles.filter(
    (shape) => shape !== from && shape !== to && overlap(shape, reach),
  );
  const intrusion = (/** @type {number} */ shift) => {
    let sum = 0;
    for (const at of curves(shift)) {
      for (let t = 0.04; t < 1; t += 0.04) {
        const point = at(t);
        for (const shape of others)
          sum += Math.max(0, shape.radius * 0.6 - clearance(point, shape));
      }
    }
    return sum;
  };
  if (!intrusion(0)) return curves(0);
  const shifts = BENDS.map((bend) => bend * stride);
  return curves(cheapest(shifts, (shift) => intrusion(shift) + Math.abs(shift) / 20));
}

/**
 * `count` nested loops, on the side of the node that its other arcs leave free.
 * @type {(shape: Shape, count: number, around: Shape[]) => Curve[]}
 */
function loops(shape, count, around) {
  const taken = around.map((other) => Math.atan2(other.y - shape.y, other.x - shape.x));
  const angles = [-2, 2, -1, -3, 1, 3, 0, 4].map((eighth) => (eighth * Math.PI) / 4);
  const angle = cheapest(angles, (a) => Math.max(-0.3, ...taken.map((b) => Math.cos(a - b))));
  const edge = shape.height / 2 + (Math.abs(Math.cos(angle)) * (shape.width - shape.height)) / 2;
  return Array.from({ length: count }, (_, i) => (t) => {
    const out = (edge + Math.max(shape.radius, 8) * (1.7 + 1.2 * i)) * Math.sin(Math.PI * t);
    const turn = angle + (t - 0.5) * (1.7 + 0.3 * i);
    return [shape.x + out * Math.cos(turn), shape.y + out * Math.sin(turn)];
  });
}

/**
 * The part of a curve outside its two nodes, with an arrowhead.
 * @type {(curve: Curve, from: Shape, to: Shape, scale: number) => Route}
 */
function trimmed(curve, from, to, scale) {
  /** @type {(inside: number, outside: number, shape: Shape, gap: number) => number} */
  const leaving = (inside, outside, shape, gap) => {
    for (let i = 0; i < 10; i++) {
      const middle = (inside + outside) / 2;
      if (clearance(curve(middle), shape) < gap) inside = middle;
      else outside = middle;
    }
    return outside;
  };
  // A loop comes back to its node, so each of its ends is looked for in its own half.
  const start = leaving(0, from === to ? 0.5 : 1, from, 0);
  const back = from === to ? 0.5 : start;
  const tip = curve(leaving(1, back, to, 1));
  const longest = from === to ? Infinity : 0.6 * distance(curve(start), tip);
  const size = Math.min(clamp(to.radius * 0.7, 7 * scale, 10 * scale), longest);
  const end = leaving(1, back, to, size + 1);
  /** @type {Curve} */
  const at = (t) => curve(start + (end - start) * t);
  const base = at(1);
  const [nx, ny] = [(tip[1] - base[1]) * 0.45, (base[0] - tip[0]) * 0.45];
  const straight = distance(at(0.5), [(at(0)[0] + base[0]) / 2, (at(0)[1] + base[1]) / 2]) < 0.5;
  const parts = straight ? 1 : from !== to && distance(at(0), base) < 80 ? 6 : 18;
  return {
    at,
    line: Array.from({ length: parts + 1 }, (_, i) => at(i / parts)),
    arrow: [tip, [base[0] + nx, base[1] + ny], [base[0] - nx, base[1] - ny], tip],
  };
}
