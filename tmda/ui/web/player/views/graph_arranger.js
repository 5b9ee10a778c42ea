// @ts-nocheck
// Fits a graph and its labels into a view.

import { cheapest } from "../../common/numbers.js";
import { textWidth } from "../../common/text.js";
import { fitNodes, nodeShapes, routeArcs } from "../../graph/geometry.js";
import { arcSpots, MOST_LABELS, nodeSpots, placeLabels } from "../../graph/labels.js";

/** Each node's label keeps room for the longest text that it will ever have. */
export function longestNodeLabels(run) {
  const longest = run.nodes.map(() => "");
  for (const [table, key, value] of run.steps.flatMap((step) => step.changes)) {
    if (table !== "pi" && table !== "label") continue;
    const [node, text] = [Number(key.split(":").at(-1)), value.text ?? `π ${value}`];
    if (text.length > longest[node].length) longest[node] = text;
  }
  return longest;
}

export class GraphArranger {
  constructor({ run, width, height, zoom, longest }) {
    Object.assign(this, { run, width, height, zoom, longest });
  }

  /** The drawing in pixels. It is made afresh for each zoom, so zooming in makes room. */
  arrange(theme) {
    const { run, width, height } = this;
    const whole = { x: [0, width], y: [height, 0] };
    const bare = run.nodes.length + run.arcs.length > MOST_LABELS;
    const tries = [];
    // Loops, bends and their labels may need a wider margin than nodes do.
    for (const [across, up] of bare
      ? [[18, 14]]
      : [
          [52, 38],
          [76, 58],
          [104, 80],
        ]) {
      const margin = {
        x: Math.min(across * theme.scale, width / 4),
        y: Math.min(up * theme.scale, height / 3),
      };
      const drawing = this.lay(margin, whole, theme);
      const cutOff = drawing.routes.filter(({ line }) => line.some((point) => !this.shows(point)));
      tries.push({ margin, drawing, faults: drawing.missing + 2 * cutOff.length });
      if (!cutOff.length && (!drawing.missing || drawing.missing > 3)) break;
    }
    const { margin, drawing } = cheapest(tries, ({ faults }) => faults);
    return this.zoom ? this.lay(margin, this.zoom, theme) : drawing;
  }

  shows([x, y]) {
    return x > 0 && x < this.width && y > 0 && y < this.height;
  }

  lay(margin, { x, y }, theme) {
    const { run, width, height } = this;
    const [kx, ky] = [width / (x[1] - x[0]), height / (y[0] - y[1])];
    const centres = fitNodes(run.nodes, width, height, margin);
    const zoomed = centres.map(([px, py]) => [(px - x[0]) * kx, (py - y[1]) * ky]);
    const shapes = nodeShapes(run.nodes, zoomed, theme);
    const routes = routeArcs(run.arcs, shapes, theme);
    const unzoomed = ([px, py]) => [x[0] + px / kx, y[1] + py / ky];
    return { shapes, routes, unzoomed, range: { x, y }, ...this.label(shapes, routes, theme) };
  }

  /** The labels, in smaller type if that lets more of them fit or fewer cover an arc. */
  label(shapes, routes, theme) {
    const { run, width, height } = this;
    const view = { x: width / 2, y: height / 2, width, height };
    const wanted = [
      ...run.arcs.map(({ label }, arc) => ({ arc, text: label, at: routes[arc].at(0.5) })),
      ...this.longest.map((text, node) => ({ node, text, at: [shapes[node].x, shapes[node].y] })),
    ].filter((label) => this.shows(label.at));
    let best = { labels: [], missing: wanted.length, faults: Infinity };
    if (wanted.length > MOST_LABELS) return best;
    for (const points of [13, 12, 11, 10]) {
      const size = points * theme.scale;
      const compact = (text) => (points < 12 ? text.replaceAll(" ", "") : text);
      const labels = wanted.map((label) => {
        const text = compact(label.text);
        const box = [textWidth(text, size, theme) + 6, size + 3];
        const spots =
          "arc" in label
            ? arcSpots(routes[label.arc], ...box)
            : nodeSpots(shapes[label.node], ...box);
        return { ...label, text, spots };
      });
      const spots = placeLabels(labels, shapes, routes, view);
      const placed = labels.flatMap((label, i) => (spots[i] ? [{ ...label, ...spots[i] }] : []));
      const missing = wanted.length - placed.length;
      const crossing = placed.filter((label) => label.crosses).length;
      const faults = 3 * missing + crossing + (13 - points) * (1 + wanted.length / 25);
      if (faults < best.faults) best = { labels: placed, size, compact, missing, faults };
      if (!missing && !crossing) break;
    }
    return best;
  }
}
