// @ts-nocheck
// Where a graph's nodes and arcs go, in pixels. Arcs bend apart, and around nodes in their way.

import { cheapest, clamp, distance } from "../common/numbers.js";
import { shortened, textWidth } from "../common/text.js";

// Past this many nodes times arcs, arcs no longer bend around nodes.
const MOST_AVOIDED = 20_000;

/** Node centres that fill a box. The drawing is stretched, but not beyond recognition. */
export function fitNodes(nodes, width, height, margin) {
  const extent = (values) => [Math.min(...values), Math.max(...values)];
  const [left, right] = extent(nodes.map((node) => node.x));
  const [bottom, top] = extent(nodes.map((node) => node.y));
  const across = Math.max(width - 2 * margin.x, 1) / (right - left);
  const up = Math.max(height - 2 * margin.y, 1) / (top - bottom);
  const finite = (scale) => (Number.isFinite(scale) ? scale : 0);
  const [sx, sy] = [finite(Math.min(across, 3 * up)), finite(Math.min(up, 3 * across))];
  return nodes.map((node) => [
    width / 2 + (node.x - (left + right) / 2) * sx,
    height / 2 - (node.y - (bottom + top) / 2) * sy,
  ]);
}

/** A box for each node. Crowded nodes shrink to dots. */
export function nodeShapes(nodes, centres, theme) {
  // The gap that most nodes have to their nearest neighbour, from a sample in a large graph.
  const stride = Math.ceil(centres.length / 100);
  const gaps = centres
    .filter((_, i) => i % stride === 0)
    .map((a) => centres.reduce((gap, b) => (a === b ? gap : Math.min(gap, distance(a, b))), 999))
    .sort((a, b) => a - b);
  const gap = gaps[Math.floor(gaps.length / 5)];
  const radius = clamp(gap * 0.28, 2, 15 * theme.scale);
  const size = Math.round(Math.min(radius * 1.1, 15 * theme.scale));
  const room = clamp(gap * 0.62, 2 * radius, 84 * theme.scale);
  return nodes.map(({ name }, i) => {
    const [x, y] = centres[i];
    return nodeShape(size >= 8 ? name : "", { x, y }, { radius, room, size }, theme);
  });
}

/** A circle, or a pill that holds as much of a longer name as fits in `room`. */
export function nodeShape(name, { x, y }, { radius, room, size }, theme) {
  const text = name && shortened(name, room, size, theme);
  const width = Math.max(2 * radius, textWidth(text, size, theme) + radius * 0.8);
  return { x, y, width, height: 2 * radius, text, size };
}

/** How far a point is outside a node's shape. */
export function clearance([x, y], shape) {
  const along = Math.max(Math.abs(x - shape.x) - (shape.width - shape.height) / 2, 0);
  return Math.hypot(along, y - shape.y) - shape.height / 2;
}

/** Each arc's {at, line, arrow}, where at(t) is its point at t in 0..1. */
export function routeArcs(arcs, shapes, theme) {
  const pair = ({ tail, head }) => `${Math.min(tail, head)} ${Math.max(tail, head)}`;
  const obstacles = shapes.length * arcs.length <= MOST_AVOIDED ? shapes : [];
  const routes = [];
  for (const bundle of Map.groupBy(arcs.keys(), (arc) => pair(arcs[arc])).values()) {
    const { tail, head } = arcs[bundle[0]];
    const [from, to] = [shapes[tail], shapes[head]];
    const curves =
      tail === head
        ? loops(from, bundle.length, neighbours(arcs, shapes, tail))
        : fan(from, to, bundle.length, obstacles, theme);
    bundle.forEach((arc, i) => {
      const at = arcs[arc].tail === tail ? curves[i] : (t) => curves[i](1 - t);
      routes[arc] = trimmed(at, shapes[arcs[arc].tail], shapes[arcs[arc].head], theme);
    });
  }
  return routes;
}

function neighbours(arcs, shapes, node) {
  const others = arcs.filter(({ tail, head }) => (tail === node) !== (head === node));
  return others.map(({ tail, head }) => shapes[tail + head - node]);
}

/** `count` curves between two nodes, evenly apart, and all moved aside if a node is in the way. */
function fan(from, to, count, obstacles, theme) {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const length = Math.hypot(dx, dy) || 1;
  const spacing = Math.min(length * 0.42, ((count > 4 ? 26 : 44) * from.height) / 30);
  const curve = (bend) => (t) => {
    const aside = (4 * t * (1 - t) * bend) / length;
    return [from.x + dx * t + dy * aside, from.y + dy * t - dx * aside];
  };
  const curves = (shift) =>
    Array.from({ length: count }, (_, i) => curve(shift + ((count - 1) / 2 - i) * spacing));
  const others = obstacles.filter((shape) => shape !== from && shape !== to);
  const intrusion = (shift) => {
    let sum = 0;
    for (const at of curves(shift)) {
      for (let t = 0.04; t < 1; t += 0.04) {
        const point = at(t);
        for (const shape of others)
          sum += Math.max(0, shape.height * 0.4 - clearance(point, shape));
      }
    }
    return sum;
  };
  if (!intrusion(0)) return curves(0);
  const shifts = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5].map((i) => i * 15 * theme.scale);
  return curves(cheapest(shifts, (shift) => intrusion(shift) + Math.abs(shift) / 20));
}

/** `count` nested loops, on the side of the node that its other arcs leave free. */
function loops(shape, count, around) {
  const taken = around.map((other) => Math.atan2(other.y - shape.y, other.x - shape.x));
  const angles = [-2, 2, -1, -3, 1, 3, 0, 4].map((eighth) => (eighth * Math.PI) / 4);
  const angle = cheapest(angles, (a) => Math.max(-0.3, ...taken.map((b) => Math.cos(a - b))));
  const edge = shape.height / 2 + (Math.abs(Math.cos(angle)) * (shape.width - shape.height)) / 2;
  return Array.from({ length: count }, (_, i) => (t) => {
    const out = (edge + shape.height * (0.85 + 0.6 * i)) * Math.sin(Math.PI * t);
    const turn = angle + (t - 0.5) * (1.7 + 0.3 * i);
    return [shape.x + out * Math.cos(turn), shape.y + out * Math.sin(turn)];
  });
}

/** The part of a curve outside its two nodes, with an arrowhead. */
function trimmed(curve, from, to, theme) {
  const leaving = (inside, shape, gap) => {
    let outside = 0.5;
    for (let i = 0; i < 10; i++) {
      const middle = (inside + outside) / 2;
      if (clearance(curve(middle), shape) < gap) inside = middle;
      else outside = middle;
    }
    return outside;
  };
  const size = clamp(to.height * 0.34, 4, 10 * theme.scale);
  const [start, end] = [leaving(0, from, 0), leaving(1, to, size)];
  const at = (t) => curve(start + (end - start) * t);
  const [base, tip] = [at(1), curve(leaving(1, to, 1))];
  const [nx, ny] = [(tip[1] - base[1]) * 0.45, (base[0] - tip[0]) * 0.45];
  const straight = distance(at(0.5), [(at(0)[0] + base[0]) / 2, (at(0)[1] + base[1]) / 2]) < 0.5;
  const parts = straight ? 1 : from.height < 20 ? 6 : 18;
  return {
    at,
    line: Array.from({ length: parts + 1 }, (_, i) => at(i / parts)),
    arrow: [tip, [base[0] + nx, base[1] + ny], [base[0] - nx, base[1] - ny], tip],
  };
}
