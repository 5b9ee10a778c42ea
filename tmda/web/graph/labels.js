// Places labels so that none covers another, a node or an arrowhead, and each is nearest its owner.

import { clamp, distance } from "../common/numbers.js";
import { boxAround, clearance, gapBetween, keptWithin, overlap, roomFor, squareAt, within } from "./shapes.js";
import { arcSpots, crosses, nodeSpots, spotOnLeader } from "./spots.js";

/** @import { Box, Route, Shape, Spot, Wish, Words } from "./types.js" */
/** @typedef {Map<Wish, Spot>} Placement The labels that have a place. */
/** @typedef {{arc: number, from: number[], to: number[]}} Segment */

// With more labels of one kind than this in sight, there is no room worth searching for.
export const MOST_LABELS = 160;
// What a label on a leader gives to cover something, in pixels of leader.
const PRICES = {
  value: 8,
  cost: 15,
  nearNode: 20,
  name: 60,
  arc: 70,
  node: 400,
  legibleNode: 5000,
};

/**
 * @param {Wish["kind"]} kind
 * @param {{node: number} | {arc: number}} owner
 * @param {Words} words
 * @param {string} font
 * @returns {Wish}
 */
export function wish(kind, owner, words, font) {
  const { width, height } = roomFor(words, { font, bold: kind === "name" });
  return { kind, ...owner, ...words, width: width + 0.35 * words.size, height: height + 1 };
}

/** @type {(point: Box, segment: Segment) => number} */
function distanceTo({ x, y }, { from, to }) {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const t = clamp(((x - from[0]) * dx + (y - from[1]) * dy) / (dx * dx + dy * dy || 1), 0, 1);
  return Math.sqrt((from[0] + t * dx - x) ** 2 + (from[1] + t * dy - y) ** 2);
}

/** @type {(box: Box, margin: number) => Box} */
const grown = (box, margin) => ({
  ...box,
  width: box.width + 2 * margin,
  height: box.height + 2 * margin,
});

export class Labeller {
  /** @type {Map<Wish, Spot[]>} */
  known = new Map();

  /**
   * @param {Shape[]} shapes
   * @param {Route[]} routes
   * @param {Box} view The box in sight.
   */
  constructor(shapes, routes, view) {
    this.shapes = shapes;
    this.routes = routes;
    this.view = view;
    this.arrows = routes.map(({ arrow }) => grown(boxAround(arrow), -1));
    const surroundings = grown(view, view.width / 8);
    /** @type {Segment[]} */
    this.segments = routes
      .flatMap(({ line, arrow }, arc) =>
        line.map((from, i) => ({ arc, from, to: line[i + 1] ?? arrow[0] })),
      )
      .filter(({ from, to }) => crosses(from, to, surroundings));
  }

  /**
   * The spots where a label would be taken for its owner's and no other's, the best first.
   * @param {Wish} label
   */
  spots(label) {
    let spots = this.known.get(label);
    if (spots) return spots;
    const { node = -1, arc } = label;
    const all =
      arc === undefined ? this.besideNode(node, label) : arcSpots(this.routes[arc], label);
    const reach = grown(boxAround(all.map(({ x, y }) => [x, y])), label.width + label.height);
    const nodes = this.shapes.filter((shape, i) => i !== node && overlap(shape, reach));
    const arrows = this.arrows.filter((arrow) => overlap(arrow, reach));
    const near = this.segments.filter(({ from, to }) => crosses(from, to, reach));
    const own = near.filter((segment) => segment.arc === arc);
    const others = near.filter((segment) => segment.arc !== arc);

    /** @type {(spot: Spot, crossing: boolean) => boolean} */
    const isNearestItsOwner = (spot, crossing) => {
      if (arc === undefined) {
        // On an arc, a value would be read as that arc's cost.
        if (crossing && label.kind === "value") return false;
        const gap = clearance([spot.x, spot.y], this.shapes[node]);
        return nodes.every((shape) => clearance([spot.x, spot.y], shape) > gap);
      }
      const gap = Math.min(...own.map((segment) => distanceTo(spot, segment)));
      // Another arc may pass behind the edge of a label only if its own goes through the middle.
      if (crossing && gap > 1) return false;
      return others.every((segment) => distanceTo(spot, segment) > gap + 0.5 * spot.height);
    };
    spots = all
      .filter((spot) => within(spot, this.view))
      .filter((spot) => nodes.every((shape) => gapBetween(spot, shape) > 1.5))
      .filter((spot) => !arrows.some((arrow) => overlap(spot, arrow)))
      .flatMap((spot) => {
        const box = grown(spot, 1);
        const crossed = others.filter(({ from, to }) => crosses(from, to, box));
        const count = new Set(crossed.map((segment) => segment.arc)).size;
        return isNearestItsOwner(spot, count > 0) ? { ...spot, cost: spot.cost + 5 * count } : [];
      })
      .sort((a, b) => a.cost - b.cost);
    this.known.set(label, spots);
    return spots;
  }

  /**
   * The spots around a node. One that is partly out of sight slides in, if it then still touches.
   * @param {number} node
   * @param {Wish} label
   */
  besideNode(node, label) {
    const shape = this.shapes[node];
    return nodeSpots(shape, label).map((spot) => {
      const slid = { ...spot, ...keptWithin(spot, this.view) };
      return Math.abs(gapBetween(slid, shape) - 0.75) < 0.75 ? slid : spot;
    });
  }

  /**
   * Adds to `placed` as many of the labels as have room. Earlier ones may move, but keep a place.
   * @param {Wish[]} labels
   * @param {Placement} [placed]
   */
  place(labels, placed = new Map()) {
    // Labels with little choice go first. One left over takes a spot whose holder can move on.
    const order = labels.toSorted((a, b) => this.spots(a).length - this.spots(b).length);
    for (const label of order.filter((label) => !this.settle(label, placed))) {
      for (const spot of this.spots(label)) {
        const [holder, ...more] = holdersOf(spot, placed);
        if (more.length) continue;
        placed.set(label, spot);
        if (!holder || this.settle(holder, placed)) break;
        placed.delete(label);
      }
    }
    return placed;
  }

  /**
   * Puts a label in its best free spot, if it has one.
   * @param {Wish} label
   * @param {Placement} placed
   */
  settle(label, placed) {
    const isFree = (/** @type {Spot} */ spot) =>
      holdersOf(spot, placed).every((holder) => holder === label);
    const spot = this.spots(label).find(isFree);
    if (spot) placed.set(label, spot);
    return Boolean(spot);
  }

  /**
   * A copy of `usual` in which some labels have gone first. Nothing moves unless it is in their way.
   * @param {Placement} usual
   * @param {Wish[]} needed Each gets a place, on a leader if there is no other.
   * @param {Wish[]} wanted Each gets a place if that costs no name and no needed label its own.
   */
  favour(usual, needed, wanted) {
    const placed = new Map(usual);
    const firm = new Set(needed.filter((label) => placed.has(label)));
    /** @type {Wish[]} */
    const displaced = [];
    /** @type {(label: Wish, spot: Spot | null | undefined) => void} */
    const take = (label, spot) => {
      if (!spot) return;
      for (const holder of holdersOf(spot, placed)) {
        placed.delete(holder);
        displaced.push(holder);
      }
      placed.set(label, spot);
      firm.add(label);
    };
    /** @type {(label: Wish, stays: (holder: Wish) => boolean) => Spot | undefined} */
    const beside = (label, stays) => {
      const spots = this.spots(label).map((spot) => ({ spot, holders: holdersOf(spot, placed) }));
      const open = spots.filter(({ holders }) => !holders.some(stays));
      return open.sort((a, b) => a.holders.length - b.holders.length)[0]?.spot;
    };
    const unplaced = () => needed.filter((label) => !placed.has(label));
    for (const label of unplaced())
      take(
        label,
        beside(label, (holder) => firm.has(holder)),
      );
    const clear = needed.flatMap(({ arc = -1 }) => this.routes[arc] ?? []);
    for (const label of unplaced()) take(label, this.onLeader(label, placed, firm, clear));
    for (const label of wanted) {
      if (placed.has(label)) firm.add(label);
      else
        take(
          label,
          beside(label, (holder) => firm.has(holder) || holder.kind === "name"),
        );
    }
    for (const label of displaced) if (!placed.has(label)) this.settle(label, placed);
    return placed;
  }

  /**
   * Adds to `placed` a label that has no room beside its owner, if a short leader finds it some.
   * @param {Wish} label
   * @param {Placement} placed
   */
  tie(label, placed) {
    const spot = this.onLeader(label, placed, new Set(placed.keys()), this.routes);
    if (spot && spot.cost < PRICES.arc) placed.set(label, spot);
  }

  /**
   * @param {Wish} label
   * @param {Placement} placed
   * @param {Set<Wish>} firm The labels that must stay.
   * @param {Route[]} clear The arcs to keep in sight.
   */
  onLeader(label, placed, firm, clear) {
    const { shapes, routes, view } = this;
    const { node = -1, arc } = label;
    const owner = arc === undefined ? shapes[node] : squareAt(routes[arc].at(0.5), 4);
    const reach = grown(owner, 2 * label.width);
    const alongArcs = clear.flatMap(({ at, arrow }) => {
      const parts = Math.ceil(distance(at(0), at(1)) / 8) + 4;
      const points = [...Array.from({ length: parts }, (_, i) => at(i / parts)), arrow[0]];
      return points.map((point) => squareAt(point, 2)).filter((dot) => overlap(dot, reach));
    });
    const nodes = shapes.filter((box) => box !== owner && overlap(box, view));
    const obstacles = [
      ...[...placed].map(([other, box]) => ({
        box,
        price: firm.has(other) ? Infinity : PRICES[other.kind],
      })),
      ...nodes.map((box) => ({ box, price: box.lines.length ? PRICES.legibleNode : PRICES.node })),
      // Right beside another node, it could be taken for that one's in spite of its leader.
      ...nodes
        .filter((box) => overlap(box, reach))
        .map((box) => ({ box: grown(box, 5), price: PRICES.nearNode, mayCross: true })),
      ...alongArcs.map((box) => ({ box, price: PRICES.arc, mayCross: true })),
    ];
    // A leader that goes out of sight needs some length before the edge.
    const room = within(owner, view) ? view : grown(view, -12);
    return spotOnLeader(owner, { width: label.width, height: label.height }, room, obstacles);
  }
}

/** @type {(spot: Box, placed: Placement) => Wish[]} */
function holdersOf(spot, placed) {
  const holders = [];
  for (const [label, box] of placed) if (overlap(spot, box)) holders.push(label);
  return holders;
}
