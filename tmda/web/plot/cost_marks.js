// The kinds of point in cost space, which look the same wherever they are shown.

// In the order they are drawn. `glyph` stands for the symbol in the legend and the counters.
export const MARKS = {
  bound: { name: "pruned by β", glyph: "⊠", symbol: "square-x-open", colour: "vermilion", size: 8 },
  front: { name: "pruned by front", glyph: "×", symbol: "x-thin", colour: "vermilion", size: 7 },
  node: { name: "pruned at node", glyph: "+", symbol: "cross-thin", colour: "vermilion", size: 9 },
  nqp: { name: "in an NQP list", glyph: "○", symbol: "circle-open", colour: "blue", size: 8 },
  replaced: {
    name: "replaced",
    glyph: "⊗",
    symbol: "circle-x-open",
    colour: "vermilion",
    size: 13,
  },
  extreme: {
    name: "a Dijkstra run's path",
    glyph: "◇",
    symbol: "diamond-open",
    colour: "green",
    size: 10,
  },
  ideal: { name: "ideal", glyph: "★", symbol: "star", colour: "ink", size: 11 },
  nadir: { name: "nadir point", glyph: "☆", symbol: "star-open", colour: "ink", size: 18 },
  solution: { name: "front", glyph: "◆", symbol: "diamond", colour: "green", size: 12 },
  backward: { name: "front, backward", glyph: "■", symbol: "square", colour: "green", size: 10 },
  wrong: {
    name: "dominated, but kept",
    glyph: "▲",
    symbol: "triangle-up",
    colour: "vermilion",
    size: 14,
  },
  path: { name: "a path", glyph: "●", symbol: "circle", colour: "blue", size: 10 },
  beaten: { name: "a dominated path", glyph: "✖", symbol: "x", colour: "vermilion", size: 11 },
  queue: { name: "queued", glyph: "●", symbol: "circle", colour: "blue", size: 8 },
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
