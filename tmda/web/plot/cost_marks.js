// The kinds of point in cost space, which look the same wherever they are shown.

// In the order they are drawn. `glyph` stands for the symbol in the legend and the counters.
export const MARKS = /** @type {const} */ ({
  bound: { name: "pruned by β", glyph: "⊠", colour: "vermilion", symbol: "crossedSquare", size: 8, outline: 1.5 },
  front: { name: "pruned by front", glyph: "×", colour: "vermilion", symbol: "cross", size: 7, outline: 1.5 },
  node: { name: "pruned at node", glyph: "+", colour: "vermilion", symbol: "plus", size: 9, outline: 1.5 },
  nqp: { name: "in an NQP list", glyph: "○", colour: "blue", symbol: "circle", size: 8, outline: 1.5 },
  replaced: { name: "replaced", glyph: "⊗", colour: "vermilion", symbol: "crossedCircle", size: 13, outline: 1.5 },
  extreme: { name: "a Dijkstra run's path", glyph: "◇", colour: "green", symbol: "diamond", size: 10, outline: 1.5 },
  ideal: { name: "ideal", glyph: "★", colour: "ink", symbol: "star", size: 11 },
  nadir: { name: "nadir point", glyph: "☆", colour: "ink", symbol: "star", size: 18, outline: 1.5 },
  solution: { name: "front", glyph: "◆", colour: "green", symbol: "diamond", size: 12 },
  backward: { name: "front, backward", glyph: "■", colour: "green", symbol: "square", size: 10 },
  wrong: { name: "dominated, but kept", glyph: "▲", colour: "vermilion", symbol: "triangle", size: 14 },
  path: { name: "a path", glyph: "●", colour: "blue", symbol: "circle", size: 10 },
  beaten: { name: "a dominated path", glyph: "✖", colour: "vermilion", symbol: "cross", size: 8, outline: 3.5 },
  queue: { name: "queued", glyph: "●", colour: "blue", symbol: "circle", size: 8 },
});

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
