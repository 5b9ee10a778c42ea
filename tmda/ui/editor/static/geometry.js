// Where arcs and their labels go, in pixels. Nothing here touches the page.

const ARC_SPACING = 30;
const ARROW_LENGTH = 10;
const SAMPLES = 24;
const CELL = 48;
// Where a label may sit, best first: how far along its arc, and on it or to one side.
const LABEL_SPOTS = [0.5, 0.42, 0.58, 0.33, 0.67, 0.25, 0.75]
  .flatMap((share) =>
    [0, -1, 1].map((side) => ({
      share,
      side,
      penalty: 4 * Math.abs(share - 0.5) + 1.5 * Math.abs(side),
    })),
  )
  .sort((a, b) => a.penalty - b.penalty);

const distance = (a, b) => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
const bearing = (from, to) => Math.atan2(to.y - from.y, to.x - from.x);
const stepFrom = (point, angle, length) => ({
  x: point.x + length * Math.cos(angle),
  y: point.y + length * Math.sin(angle),
});

/** The extent of points whose y points up. */
function boundsOf(points) {
  const [xs, ys] = [points.map((point) => point.x), points.map((point) => point.y)];
  return {
    left: Math.min(...xs),
    right: Math.max(...xs),
    bottom: Math.min(...ys),
    top: Math.max(...ys),
  };
}

/** The point at `t` on a cubic Bézier curve. */
function pointOn([a, b, c, d], t) {
  const u = 1 - t;
  const blend = (p, q, r, s) => u * u * (u * p + 3 * t * q) + t * t * (3 * u * r + t * s);
  return { x: blend(a.x, b.x, c.x, d.x), y: blend(a.y, b.y, c.y, d.y) };
}

/** A curve from rim to rim whose middle lies about `bend` to the side of the straight line. */
function bentCurve(from, to, bend, radius) {
  const angle = bearing(from, to);
  const length = distance(from, to);
  const turn = Math.atan2(2 * bend, length / 2);
  const start = stepFrom(from, angle + turn, radius);
  const end = stepFrom(to, angle + Math.PI - turn, radius);
  const handle = Math.max(length - 2 * radius, 1) / 3 / Math.cos(turn);
  return [
    start,
    stepFrom(start, angle + turn, handle),
    stepFrom(end, angle + Math.PI - turn, handle),
    end,
  ];
}

function loopCurve(centre, angle, rank, radius) {
  const [spread, reach] = [Math.min(0.5 + 0.12 * rank, 1), radius * (3.6 + 2.6 * rank)];
  const rays = [
    [-spread, radius],
    [-spread, reach],
    [spread, reach],
    [spread, radius],
  ];
  return rays.map(([turn, length]) => stepFrom(centre, angle + turn, length));
}

/** The direction, among `choices`, that is furthest from every one of `taken`. */
function freestAngle(taken, choices) {
  const room = (angle) =>
    Math.min(1.2, ...taken.map((other) => Math.acos(Math.cos(angle - other))));
  return choices.reduce((best, angle) => (room(angle) > room(best) + 1e-6 ? angle : best));
}

/** The sideways shift that takes a bundle of arcs round the nodes in its way. */
function detour(from, to, points, clearance) {
  const length = distance(from, to);
  const [dx, dy] = [(to.x - from.x) / length, (to.y - from.y) / length];
  const near = [];
  for (const point of points) {
    const share = ((point.x - from.x) * dx + (point.y - from.y) * dy) / length;
    const side = (point.y - from.y) * dx - (point.x - from.x) * dy;
    if (share > 0.08 && share < 0.92 && Math.abs(side) < 5 * clearance) near.push({ share, side });
  }
  const isClear = (bend) =>
    near.every(({ share, side }) => Math.abs(4 * share * (1 - share) * bend - side) >= clearance);
  return [0, -1, 1, -1.5, 1.5, -2, 2, -3, 3].map((times) => times * clearance).find(isClear) ?? 0;
}

/** One curve per arc. Parallel and opposite arcs fan out, and loops face away from other arcs. */
function routeArcs(points, arcs, radius) {
  const curves = [];
  const spacing = (ARC_SPACING * radius) / 17;
  const bundles = new Map();
  arcs.forEach(({ tail, head }, i) => {
    const key = Math.min(tail, head) * points.length + Math.max(tail, head);
    bundles.set(key, [...(bundles.get(key) ?? []), i]);
  });
  for (const [key, bundle] of bundles) {
    const [low, high] = [Math.floor(key / points.length), key % points.length];
    if (low === high) {
      const taken = arcs
        .filter(({ tail, head }) => (tail === low) !== (head === low))
        .map(({ tail, head }) => bearing(points[low], points[tail + head - low]));
      const angle = freestAngle(
        taken,
        [-2, 2, -1, -3, 1, 3, 0, 4].map((k) => (k * Math.PI) / 4),
      );
      bundle.forEach((arc, rank) => (curves[arc] = loopCurve(points[low], angle, rank, radius)));
      continue;
    }
    const gap = Math.min(spacing, (5 * spacing) / bundle.length);
    const halfWidth = (gap * (bundle.length - 1)) / 2;
    const shift = detour(points[low], points[high], points, 1.6 * radius + halfWidth);
    bundle.forEach((arc, rank) => {
      const curve = bentCurve(
        points[low],
        points[high],
        shift + rank * gap - halfWidth,
        radius + 1,
      );
      curves[arc] = arcs[arc].tail === low ? curve : curve.reverse();
    });
  }
  return curves;
}

/** SVG paths for a curve's line and for its arrowhead. */
function arrowPaths(curve, radius) {
  const text = (points) => points.map(({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`).join(" ");
  const size = Math.min(ARROW_LENGTH, 0.9 * radius);
  const tip = curve[3];
  const back = bearing(tip, pointOn(curve, 0.94));
  const barbs = [-0.4, 0.4].map((turn) => stepFrom(tip, back + turn, size));
  return {
    line: `M${text([curve[0]])}C${text([curve[1], curve[2], stepFrom(tip, back, size / 2)])}`,
    head: `M${text([tip, ...barbs])}Z`,
  };
}

/** Boxes {x, y, width, height} around their centres, filed by the grid cells that they touch. */
class Occupied {
  cells = new Map();

  keys({ x, y, width, height }) {
    const keys = [];
    for (let i = Math.floor((x - width / 2) / CELL); i * CELL <= x + width / 2; i++) {
      for (let j = Math.floor((y - height / 2) / CELL); j * CELL <= y + height / 2; j++)
        keys.push(i * 65536 + j);
    }
    return keys;
  }

  add(box) {
    for (const key of this.keys(box)) {
      if (!this.cells.has(key)) this.cells.set(key, []);
      this.cells.get(key).push(box);
    }
  }

  touching(box) {
    const overlaps = (other) =>
      2 * Math.abs(box.x - other.x) < box.width + other.width &&
      2 * Math.abs(box.y - other.y) < box.height + other.height;
    const found = [];
    for (const key of this.keys(box)) {
      for (const other of this.cells.get(key) ?? []) if (overlaps(other)) found.push(other);
    }
    return found;
  }
}

/**
 * A centre for each arc's label of the given size: on the arc or beside it, clear of `obstacles`
 * and other labels, and if possible of other arcs. Null where there is no room.
 */
function placeLabels(curves, sizes, obstacles) {
  const [solid, lines] = [new Occupied(), new Occupied()];
  obstacles.forEach((box) => solid.add(box));
  curves.forEach((curve, arc) => {
    solid.add({ ...pointOn(curve, 0.97), width: ARROW_LENGTH, height: ARROW_LENGTH });
    for (let i = 1; i < SAMPLES; i++)
      lines.add({ ...pointOn(curve, i / SAMPLES), width: 18, height: 18, arc });
  });
  const centres = curves.map(() => null);
  const length = (arc) => distance(curves[arc][0], pointOn(curves[arc], 0.5));
  // Short arcs have the fewest choices, so they go first.
  for (const arc of [...curves.keys()].sort((a, b) => length(a) - length(b))) {
    let best = { penalty: Infinity };
    for (const { share, side, penalty } of LABEL_SPOTS) {
      if (penalty >= best.penalty) break;
      const box = labelBox(curves[arc], share, side, sizes[arc]);
      if (solid.touching(box).length) continue;
      const near = lines.touching(box).filter((sample) => sample.arc !== arc);
      const isCovered = ({ x, y }) =>
        2 * Math.abs(x - box.x) < box.width + 6 && 2 * Math.abs(y - box.y) < box.height + 6;
      const total = penalty + (near.some(isCovered) ? 3 : near.length ? 1 : 0);
      if (total < best.penalty) best = { box, penalty: total };
    }
    if (best.box) solid.add((centres[arc] = best.box));
  }
  return centres;
}

function labelBox(curve, share, side, { width, height }) {
  const across = bearing(pointOn(curve, share - 0.01), pointOn(curve, share + 0.01)) + Math.PI / 2;
  const reach = (Math.abs(Math.cos(across)) * width + Math.abs(Math.sin(across)) * height) / 2 + 2;
  const { x, y } = stepFrom(pointOn(curve, share), across, side * reach);
  return { x, y, width, height };
}
