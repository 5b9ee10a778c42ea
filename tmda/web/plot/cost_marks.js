// The kinds of point in cost space. Each takes its colour and shape from its meaning.

/**
 * In the order they are drawn. `name` is for the legend.
 * @satisfies {Record<string, {name: string, meaning: import("../common/types.js").Meaning, size: number}>}
 */
export const MARKS = {
  before: { name: "front before the change", meaning: "before", size: 16 },
  bound: { name: "pruned by β", meaning: "prunedByBound", size: 8 },
  front: { name: "pruned by front", meaning: "prunedByFront", size: 7 },
  node: { name: "pruned at node", meaning: "prunedAtNode", size: 9 },
  nqp: { name: "in an NQP list", meaning: "waiting", size: 8 },
  replaced: { name: "replaced", meaning: "replaced", size: 13 },
  extreme: { name: "a Dijkstra run's path", meaning: "best", size: 13 },
  missed: { name: "efficient, but missed", meaning: "missed", size: 11 },
  ideal: { name: "ideal", meaning: "ideal", size: 11 },
  nadir: { name: "nadir point", meaning: "nadir", size: 18 },
  extracted: { name: "extracted", meaning: "extracted", size: 9 },
  solution: { name: "front", meaning: "front", size: 12 },
  backward: { name: "front, backward", meaning: "backward", size: 11 },
  wrong: { name: "dominated, but kept", meaning: "pruned", size: 14 },
  path: { name: "a path", meaning: "plain", size: 10 },
  beaten: { name: "a dominated path", meaning: "pruned", size: 11 },
  unaffordable: { name: "over the budget", meaning: "unaffordable", size: 8 },
  queue: { name: "queued", meaning: "queued", size: 8 },
};

/**
 * The [low, high] of each of `count` objectives. It is never empty, so that an axis can show it.
 * @param {((number | null)[] | null)[]} points
 * @param {number} count
 */
export function extentsOf(points, count) {
  return Array.from({ length: count }, (_, i) => {
    const values = points.flatMap((point) => point?.[i] ?? []);
    if (!values.length) return [0, 1];
    const [low, high] = [Math.min(...values), Math.max(...values)];
    // Beside a very large cost, a room of 1 would be rounded away.
    const room = Math.max(1, high * 1e-9);
    return low < high ? [low, high] : [Math.max(low - room, 0), high + room];
  });
}

/**
 * The extents after an edit. An axis holds still if it can, so that a point is seen to move.
 * @param {number[][] | undefined} earlier
 * @param {number[][]} needed
 */
export function heldExtents(earlier, needed) {
  if (earlier?.length !== needed.length) return needed;
  return needed.map(([low, high], i) => {
    const [from, to] = earlier[i];
    // After a huge cost has been taken back, the points would be squeezed into a corner.
    if (high - from < (to - from) / 8) return [low, high];
    // An axis shows a little more than its extent.
    const margin = (to - from) / 10;
    return [low < from - margin ? low : from, high > to + margin ? high : to];
  });
}

/**
 * Labels for the points that an edit has taken off the front.
 * @param {import("./types.js").FrontChange["before"]} before
 * @returns {import("./types.js").Label[]}
 */
export const goneLabels = (before) =>
  before.filter((mark) => mark.isGone).map(({ point, text }) => ({ point, text, colour: "muted" }));
