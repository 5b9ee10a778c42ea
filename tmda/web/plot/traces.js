// @ts-nocheck
// Plotly traces made from plain lists of points and texts.

import { escapePlotly } from "../common/plotly.js";

export const CLEAR = "rgba(0,0,0,0)";

/** A trace of polylines, or of polygons if `style` has a `fillcolor`. */
export function strokes(polylines, style) {
  const [x, y] = [[], []];
  for (const points of polylines) {
    for (const point of points) {
      x.push(point[0]);
      y.push(point[1]);
    }
    x.push(null);
    y.push(null);
  }
  const fill = style.fillcolor ? "toself" : "none";
  const line = { width: 0, simplify: false, ...style.line };
  return { x, y, mode: "lines", hoverinfo: "skip", fill, ...style, line };
}

/**
 * A figure in which the plain `strokes` at the bottom have become shapes. They look the same, but a
 * shape is one element, and Plotly changes it without working the whole figure out again.
 *
 * They lie "below", since Plotly never clears its "between" layer of shapes that have gone.
 */
export function withShapes(traces, layout) {
  const plain = (trace) => trace.mode === "lines" && trace.fill && !trace.fillpattern;
  const count = [...traces, {}].findIndex((trace) => !plain(trace));
  const shapes = traces.slice(0, count).map(({ x, y, line, fillcolor, opacity, xaxis, yaxis }) => {
    const gap = fillcolor ? "Z" : "";
    const moves = x.map((_, i) =>
      x[i] === null ? gap : `${i && x[i - 1] !== null ? "L" : "M"}${x[i]},${y[i]}`,
    );
    const path = moves.join("");
    const look = { layer: "below", fillrule: "nonzero", line, fillcolor, opacity };
    return { type: "path", path, xref: xaxis, yref: yaxis, ...look };
  });
  return { data: traces.slice(count), layout: { ...layout, shapes } };
}

/** A trace of texts, each {x, y, text, color, size} and perhaps `bold` and `struck`. */
export function texts(items, position = "middle center") {
  const each = (get) => items.map(get);
  return {
    x: each((item) => item.x),
    y: each((item) => item.y),
    text: each(({ text, struck }) =>
      struck ? `<s>${escapePlotly(text)}</s>` : escapePlotly(text),
    ),
    mode: "text",
    hoverinfo: "skip",
    cliponaxis: true,
    textposition: position,
    textfont: {
      color: each((item) => item.color),
      size: each((item) => item.size),
      weight: each((item) => (item.bold ? 600 : 400)),
    },
  };
}

/** A layout whose axes keep their place and their range, but are not drawn. */
export function withHiddenAxes(layout) {
  const hidden = ({ type, range, domain, anchor, fixedrange }) => {
    return { visible: false, type, range, domain, anchor, fixedrange };
  };
  const entries = Object.entries(layout);
  return Object.fromEntries(entries.map(([key, part]) => [key, /axis/.test(key) ? hidden(part) : part]));
}

/** Empty traces cost Plotly as much as small ones. */
export const drawable = (traces) => traces.filter((trace) => trace && trace.x.length);
