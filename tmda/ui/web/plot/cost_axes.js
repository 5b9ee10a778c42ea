// @ts-nocheck
// The two ways to draw cost space: a plane, and parallel coordinates.

import { clamp } from "../../common/numbers.js";
import { escapePlotly } from "../../common/plotly.js";
import { shortened, textWidth } from "../../common/text.js";
import { nodeSpots, overlap } from "../../graph/labels.js";
import { CLEAR, strokes, texts } from "../../plot/traces.js";
import { defeat } from "./cost_marks.js";

const MOST_POINTS_LABELLED = 10;

/**
 * Each of these gives `project`, the `range`, its `layout`, the traces of its `axes`, which no step
 * changes, and traces `beneath` and `above` the marks.
 */
export function costPlane(view, frame, marks) {
  const { tape, theme } = frame;
  const [i, j] = view.pair;
  const project = (point) => [[point[i], point[j]]];
  const padded = ([low, high]) => [low - 0.14 * (high - low), high + 0.14 * (high - low)];
  const whole = { x: padded(view.extents[i]), y: padded(view.extents[j]) };
  const range = view.zoom ?? whole;
  const digits = String(Math.round(view.extents[j][1])).length;
  const margin = {
    l: (36 + 6 * clamp(digits, 2, 5)) * theme.scale,
    r: 8,
    t: 2,
    b: 40 * theme.scale,
  };
  const pixels = {
    width: view.width - margin.l - margin.r,
    height: view.height - margin.t - margin.b,
  };
  const axis = (objective, ends) => ({
    title: { text: escapePlotly(view.run.objectives[objective]), standoff: 4 },
    type: "linear",
    range: [...ends],
    gridcolor: theme.faint,
    zeroline: false,
    color: theme.muted,
    nticks: 7,
  });
  const arrow = defeat(tape);
  const middle = { x: (range.x[0] + range.x[1]) / 2, y: (range.y[0] + range.y[1]) / 2 };
  const promise = {
    ...middle,
    text: "The front will grow here.",
    color: theme.muted,
    size: 14 * theme.scale,
  };
  const empty = tape.preprocessing && !marks.extreme.length;
  const beneath = costRegions(view, frame, [whole.x[1], whole.y[1]], [whole.x[0], whole.y[0]]);
  const above = [
    arrow &&
      String(project(arrow[0])) !== String(project(arrow[1])) &&
      strokes([arrow.flatMap(project)], {
        mode: "lines+markers",
        line: { color: theme.vermilion, width: 2 },
        marker: {
          symbol: "arrow",
          angleref: "previous",
          size: [0, 11, 0],
          standoff: 7,
          line: { width: 0 },
          color: theme.vermilion,
        },
      }),
    texts(empty ? [promise] : pointLabels(view, frame, marks, range, pixels)),
  ];
  const layout = {
    margin: { ...margin, autoexpand: false },
    xaxis: axis(i, range.x),
    yaxis: axis(j, range.y),
  };
  return { project, range, layout, axes: [], beneath, above };
}

/** What the front dominates and what β cuts off. A pair out of three shows neither truly. */
function costRegions(view, { tape, theme }, [right, top], [left, bottom]) {
  const bound = tape.table("point").get("bound");
  const cut = { name: "cut off by β", meta: { glyph: "▨", colour: "muted" } };
  if (view.run.objectives.length > 2) {
    const marker = { symbol: "square-open", color: theme.muted, size: 10 };
    const style = { name: "β", meta: { glyph: "□", colour: "muted" }, mode: "markers", marker };
    return [bound && strokes([[view.pair.map((i) => bound[i])]], style)];
  }
  const front = tape.pathsIn("front").map((id) => view.run.paths[id].point);
  front.sort((a, b) => a[0] - b[0] || b[1] - a[1]);
  let level = top;
  const stairs = front.flatMap(([x, y]) => [
    [x, level],
    [x, (level = Math.min(level, y))],
  ]);
  const [x, y] = [bound?.[0] ?? right, bound?.[1] ?? top];
  // T-MDA prunes what is past β in both costs, and T-BDA what is past it in either.
  const beyond =
    view.run.lists === "nqp"
      ? [
          [x, top],
          [x, y],
          [right, y],
          [right, top],
        ]
      : [
          [left, top],
          [left, y],
          [x, y],
          [x, bottom],
          [right, bottom],
          [right, top],
        ];
  return [
    front.length &&
      strokes([[...stairs, [right, level], [right, top]]], {
        name: "dominated",
        meta: { glyph: "▇", colour: "dominated" },
        fillcolor: theme.dominated,
        opacity: 0.6,
      }),
    bound &&
      strokes([beyond], {
        ...cut,
        fillcolor: CLEAR,
        fillpattern: { shape: "/", fgcolor: theme.line, fgopacity: 0.6, size: 9, solidity: 0.08 },
      }),
  ];
}

/** Texts beside the points that matter most, leaving out any that would collide. */
function pointLabels(view, { tape, theme, picked }, marks, range, { width, height }) {
  const { paths } = view.run;
  const [i, j] = view.pair;
  const [kx, ky] = [width / (range.x[1] - range.x[0]), height / (range.y[1] - range.y[0])];
  const box = (point, side) => ({
    x: (point[i] - range.x[0]) * kx,
    y: (range.y[1] - point[j]) * ky,
    width: side * theme.scale,
    height: side * theme.scale,
  });
  const few = (items) => (items.length <= MOST_POINTS_LABELLED ? items : []);
  const costs = (items, style) =>
    few(items).map(({ id, point }) => ({ point, text: paths[id].cost, ...style }));
  const named = [tape.step.path, picked?.path].map((id) => paths[id]).filter((path) => path?.point);
  const bound = tape.table("point").get("bound");
  const wanted = [
    ...named.map(({ point, name, estimate }) => {
      const text = `${shortened(name, 110, 12, theme)} ${estimate}`;
      return { point, text, bold: true, ring: 26 };
    }),
    ...costs(marks.wrong, { color: theme.vermilion, bold: true }),
    ...costs(marks.replaced, { color: theme.vermilion, struck: true }),
    ...costs([...marks.solution, ...marks.backward]),
    ...marks.extreme,
    ...(bound && !bound.includes(null)
      ? [{ point: bound, text: `β (${bound.join(", ")})`, color: theme.muted }]
      : []),
  ];

  const size = 12 * theme.scale;
  const taken = [...wanted, ...marks.ideal, ...few(marks.queue)].map(({ point }) => box(point, 10));
  const lesser = Object.values(marks)
    .flatMap((items) => view.thinned(items))
    .map(({ point }) => box(point, 6));
  const seen = new Set();
  return wanted.flatMap(({ point, ring = 13, ...label }) => {
    if (seen.has(String(point))) return [];
    seen.add(String(point));
    const spots = nodeSpots(box(point, ring), textWidth(label.text, size, theme) + 4, size + 2);
    // Right of a point first, then left, and only then above or below.
    const free = [4, 12, 2, 10, 14, 6, 0, 8]
      .map((direction) => spots[direction])
      .filter((s) => s.x > s.width / 2 && s.x < width - s.width / 2 && s.y > 6 && s.y < height - 6)
      .filter((s) => !taken.some((other) => overlap(s, other)));
    const spot =
      free.find((s) => !lesser.some((other) => overlap(s, other))) ?? (label.bold && free[0]);
    if (!spot) return [];
    taken.push(spot);
    return [
      {
        color: theme.ink,
        ...label,
        size,
        x: range.x[0] + spot.x / kx,
        y: range.y[1] - spot.y / ky,
      },
    ];
  });
}

export function parallelCoordinates(view, { tape, theme }) {
  const { objectives } = view.run;
  const project = (point) =>
    view.extents.map(([low, high], i) => [i, (point[i] - low) / (high - low)]);
  const size = 12 * theme.scale;
  const room = view.width / objectives.length - 6;
  const captions = view.extents.flatMap(([low, high], x) =>
    [
      [1.1, String(high)],
      [-0.1, String(low)],
      [-0.21, objectives[x]],
    ].map(([y, text], row) => ({
      x,
      y,
      size,
      text: shortened(text, room, size, theme),
      color: row === 2 ? theme.ink : theme.muted,
    })),
  );
  const bound = tape.table("point").get("bound");
  const winner = defeat(tape)?.[1];
  const axes = [
    texts(captions),
    strokes(
      objectives.map((_, x) => [
        [x, 0],
        [x, 1],
      ]),
      { line: { color: theme.line, width: 1 } },
    ),
  ];
  const beneath = [
    bound &&
      strokes([project(bound)], {
        name: "β",
        meta: { glyph: "╌", colour: "muted" },
        line: { color: theme.muted, width: 1.5, dash: "dash" },
      }),
  ];
  const above = [
    winner &&
      strokes([project(winner)], {
        name: "what beat it",
        meta: { glyph: "▬", colour: "orange" },
        line: { color: theme.orange, width: 8 },
        opacity: 0.6,
      }),
  ];
  const range = view.zoom ?? { x: [-0.5, objectives.length - 0.5], y: [-0.28, 1.18] };
  return { project, range, layout: {}, axes, beneath, above };
}
