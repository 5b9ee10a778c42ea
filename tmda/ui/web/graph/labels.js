// @ts-nocheck
// Places labels so that none covers another, a node or an arrowhead, and few cover an arc.

import { clamp, distance } from "../common/numbers.js";

const ALONG_ARC = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82, 0.1];
// With more labels than this in sight, there is no room worth searching for.
export const MOST_LABELS = 160;

export const overlap = (a, b) =>
  Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < (a.height + b.height) / 2;

/** Spots on an arc, and then beside it. A spot is a box with a `cost`. */
export function arcSpots(route, width, height) {
  return ALONG_ARC.flatMap((t) => {
    const [[x, y], ahead] = [route.at(t), route.at(t + 0.01)];
    const length = distance([x, y], ahead) || 1;
    const [nx, ny] = [(ahead[1] - y) / length, (x - ahead[0]) / length];
    const aside = (Math.abs(nx) * width + Math.abs(ny) * height) / 2 + 1;
    // A label on a short arc would hide it.
    const hides = distance(route.at(0), route.at(1)) < Math.abs(ny) * width + 22 ? 4 : 0;
    // Above or below a level arc, a label may stand further off to clear the nodes.
    const sides = aside < height ? [0, 1, -1, 2.6, -2.6] : [0, 1, -1];
    return sides.map((side) => ({
      x: x + side * aside * nx,
      y: y + side * aside * ny,
      width,
      height,
      cost: 6 * Math.abs(t - 0.5) + (side ? 2.5 * side * side : hides),
    }));
  });
}

/** Spots around a node, above and below it first. */
export function nodeSpots(shape, width, height) {
  return Array.from({ length: 16 }, (_, i) => {
    const [dx, dy] = [Math.sin((i * Math.PI) / 8), -Math.cos((i * Math.PI) / 8)];
    const reach = 1 / Math.max(Math.abs(dx), Math.abs(dy));
    return {
      x: shape.x + dx * reach * ((shape.width + width) / 2 + 1),
      y: shape.y + dy * reach * ((shape.height + height) / 2 + 1),
      width,
      height,
      cost: Math.abs(dx) + (i % 4 ? 0.6 : 0),
    };
  });
}

/**
 * A spot for each label, or null where none is free. A label is {spots} and perhaps its own `arc`.
 * `view` is the box in sight.
 */
export function placeLabels(labels, shapes, routes, view) {
  const inSight = (box) => overlap(box, view);
  const dot = ([x, y], size) => ({ x, y, width: size, height: size });
  const fixed = [...shapes, ...routes.map((route) => dot(route.at(1), 9))].filter(inSight);
  const tracks = routes.flatMap((route, arc) => {
    const parts = clamp(Math.ceil(distance(route.at(0), route.at(1)) / 7), 10, 150);
    const dots = Array.from({ length: parts }, (_, i) => ({ ...dot(route.at(i / parts), 2), arc }));
    return dots.filter(inSight);
  });
  const inside = (spot) =>
    Math.abs(spot.x - view.x) <= (view.width - spot.width) / 2 &&
    Math.abs(spot.y - view.y) <= (view.height - spot.height) / 2;

  const options = labels.map(({ spots, arc }) =>
    spots
      .filter((spot) => inside(spot) && !fixed.some((box) => overlap(spot, box)))
      .map((spot) => {
        const crossed = tracks.filter((track) => track.arc !== arc && overlap(spot, track));
        const crosses = crossed.length > 0;
        return { ...spot, crosses, cost: spot.cost + (crosses ? 5 + crossed.length : 0) };
      })
      .sort((a, b) => a.cost - b.cost),
  );

  const placed = labels.map(() => null);
  const blockers = (spot, label) =>
    [...placed.keys()].filter((i) => i !== label && placed[i] && overlap(spot, placed[i]));
  const bestFree = (label) => options[label].find((spot) => !blockers(spot, label).length) ?? null;
  // Labels with little choice go first. One left over takes a spot whose holder can move on.
  const order = [...labels.keys()].sort((a, b) => options[a].length - options[b].length);
  for (const label of order) placed[label] = bestFree(label);
  for (const label of order.filter((i) => !placed[i])) {
    for (const spot of options[label]) {
      const [holder, ...more] = blockers(spot, label);
      if (more.length) continue;
      placed[label] = spot;
      if (holder === undefined) break;
      const elsewhere = bestFree(holder);
      if (elsewhere) {
        placed[holder] = elsewhere;
        break;
      }
      placed[label] = null;
    }
  }
  return placed;
}
