// Cost space: a plane for two objectives, and parallel coordinates for any number.

const MOST_POINTS_LABELLED = 10;
const CROWD = 30;

class CostView extends PlotView {
  constructor(stage) {
    super(stage, "costs", "Cost space");
    const { objectives } = this.run;
    this.extents = costExtents(this.run);
    this.pair = [2, 3].includes(objectives.length) ? [0, 1] : null;
    this.heading.after(el("span", { class: "tp-note" }, "paths are drawn at c̄"));
    this.legend = this.element.appendChild(el("div", { class: "tp-legend" }));
    if (objectives.length === 3) this.unzoom.before(this.pairChoice(objectives));
  }

  pairChoice(objectives) {
    const pairs = [[0, 1], [0, 2], [1, 2], null];
    const name = (pair) => pair?.map((i) => objectives[i]).join(" and ") ?? "all three";
    const onchange = ({ target }) => {
      this.pair = pairs[target.selectedIndex];
      this.setZoom(null);
    };
    const options = pairs.map((pair) => el("option", {}, name(pair)));
    return el("select", { "aria-label": "Objectives shown", onchange }, ...options);
  }

  layers(frame) {
    const marks = costMarks(frame.tape);
    const { project, range, layout, beneath, above } = this.pair
      ? this.plane(frame, marks)
      : this.parallel(frame);
    const points = this.markTraces(marks, frame.theme, project);
    this.showLegend(drawable([...beneath, ...points, ...above]), frame.theme);
    const bare = { ...layout, ...hiddenAxes(range) };
    return [
      { data: beneath, layout: { ...bare, ...layout } },
      { data: points, layout: bare, live: true },
      { data: [...this.highlights(frame, project), ...above], layout: bare },
    ];
  }

  /** On screen the legend is plain HTML, which costs a step nothing. */
  showLegend(data, theme) {
    const entries = data.filter((trace) => trace.meta).map((trace) => [trace.name, trace.meta]);
    const shown = JSON.stringify([entries, theme.ink]);
    if (shown === this.legendShown) return;
    this.legendShown = shown;
    const entry = ([name, { glyph, colour }]) =>
      el("span", {}, el("b", { style: `color: ${theme[colour]}` }, glyph), name);
    this.legend.replaceChildren(...entries.reverse().map(entry));
  }

  savedFigure(frame) {
    const { data, layout } = super.savedFigure(frame);
    return {
      data: data.map((trace) => ({ ...trace, showlegend: Boolean(trace.meta) })),
      layout: {
        ...layout,
        width: this.width + 170 * frame.theme.scale,
        margin: { ...layout.margin, r: 170 * frame.theme.scale },
        showlegend: true,
      },
    };
  }

  /** One trace per kind of mark. `project` gives the points that stand for one cost. */
  markTraces(marks, theme, project) {
    return Object.entries(MARKS).map(([kind, { name, glyph, symbol, colour, size }]) => {
      const spots = this.thinned(marks[kind]).flatMap((item) => {
        const points = project(item.point);
        return [...points, ...(this.pair ? [] : [[null, null]])].map((at) => ({ ...item, at }));
      });
      const color = theme[colour];
      const solved = kind === "solution" || kind === "backward";
      const crowded = marks[kind].length > CROWD || !this.pair;
      return {
        x: spots.map((spot) => spot.at[0]),
        y: spots.map((spot) => spot.at[1]),
        name,
        meta: { glyph, colour },
        mode: this.pair ? "markers" : "lines+markers",
        line: { color, width: solved ? 2 : 1, dash: solved ? "solid" : "dot" },
        marker: {
          symbol,
          color,
          size: size * theme.scale * (crowded ? 0.75 : 1),
          line: { color, width: /open|thin/.test(symbol) ? 1.5 : 0 },
        },
        hoverinfo: "text",
        hovertext: spots.map((spot) => escapePlotly(spot.text)),
        customdata: spots.map(({ id }) => (id === undefined ? null : { path: id })),
      };
    });
  }

  /** A crowd of points, less those out of sight and those that another would all but hide. */
  thinned(items) {
    if (items.length <= CROWD) return items;
    if (!this.pair) return items.slice(-CROWD);
    const ranges = this.zoom ? [this.zoom.x, this.zoom.y] : this.pair.map((i) => this.extents[i]);
    const cells = new Map();
    for (const item of items) {
      const shares = ranges.map(([low, high], axis) => (item.point[this.pair[axis]] - low) / (high - low));
      if (shares.some((share) => share < 0 || share > 1)) continue;
      cells.set(String(shares.map((share) => Math.round(share * CROWD))), item);
    }
    return [...cells.values()];
  }

  /** Rings round the picked path and this step's path. */
  highlights({ tape, theme, picked }, project) {
    const ring = (id, color, size) => {
      const point = this.run.paths[id]?.point;
      const marker = { symbol: "circle-open", color, size: size * theme.scale, line: { width: 2.5 } };
      const style = { mode: "lines+markers", marker, line: { color, width: 3 } };
      return point && strokes([project(point)], style);
    };
    return [
      ring(picked?.path, theme.purple, 25),
      ring(tape.step.path, theme[stepColour(tape.step)], 18),
    ];
  }

  plane(frame, marks) {
    const { tape, theme } = frame;
    const [i, j] = this.pair;
    const project = (point) => [[point[i], point[j]]];
    const padded = ([low, high]) => [low - 0.14 * (high - low), high + 0.14 * (high - low)];
    const whole = { x: padded(this.extents[i]), y: padded(this.extents[j]) };
    const range = this.zoom ?? whole;
    const digits = String(Math.round(this.extents[j][1])).length;
    const margin = { l: (36 + 6 * clamp(digits, 2, 5)) * theme.scale, r: 8, t: 2, b: 36 * theme.scale };
    const pixels = { width: this.width - margin.l - margin.r, height: this.height - margin.t - margin.b };
    const axis = (objective, ends) => ({
      title: { text: escapePlotly(this.run.objectives[objective]), standoff: 4 },
      type: "linear",
      range: [...ends],
      gridcolor: theme.faint,
      zeroline: false,
      color: theme.muted,
      nticks: 7,
    });
    const arrow = defeat(tape);
    const middle = { x: (range.x[0] + range.x[1]) / 2, y: (range.y[0] + range.y[1]) / 2 };
    const promise = { ...middle, text: "The front will grow here.", color: theme.muted, size: 14 * theme.scale };
    const empty = tape.preprocessing && !marks.extreme.length;
    const beneath = this.regions(frame, [whole.x[1], whole.y[1]], [whole.x[0], whole.y[0]]);
    const above = [
      arrow &&
        strokes([arrow.flatMap(project)], {
          mode: "lines+markers",
          line: { color: theme.vermilion, width: 2 },
          marker: { symbol: "arrow", angleref: "previous", size: [0, 11, 0], standoff: 7, color: theme.vermilion },
        }),
      texts(empty ? [promise] : this.pointLabels(frame, marks, range, pixels)),
    ];
    const layout = { margin: { ...margin, autoexpand: false }, xaxis: axis(i, range.x), yaxis: axis(j, range.y) };
    return { project, range, layout, beneath, above };
  }

  /** What the front dominates and what β cuts off. A pair out of three shows neither truly. */
  regions({ tape, theme }, [right, top], [left, bottom]) {
    const bound = tape.table("point").get("bound");
    const cut = { name: "cut off by β", meta: { glyph: "▨", colour: "muted" } };
    if (this.run.objectives.length > 2) {
      const marker = { symbol: "square-open", color: theme.muted, size: 10 };
      const style = { name: "β", meta: { glyph: "□", colour: "muted" }, mode: "markers", marker };
      return [bound && strokes([[this.pair.map((i) => bound[i])]], style)];
    }
    const front = tape.pathsIn("front").map((id) => this.run.paths[id].point);
    front.sort((a, b) => a[0] - b[0] || b[1] - a[1]);
    let level = top;
    const stairs = front.flatMap(([x, y]) => [[x, level], [x, (level = Math.min(level, y))]]);
    const [x, y] = [bound?.[0] ?? right, bound?.[1] ?? top];
    // T-MDA prunes what is past β in both costs, and T-BDA what is past it in either.
    const beyond =
      this.run.lists === "nqp"
        ? [[x, top], [x, y], [right, y], [right, top]]
        : [[left, top], [left, y], [x, y], [x, bottom], [right, bottom], [right, top]];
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
  pointLabels({ tape, theme, picked }, marks, range, { width, height }) {
    const { paths } = this.run;
    const [i, j] = this.pair;
    const [kx, ky] = [width / (range.x[1] - range.x[0]), height / (range.y[1] - range.y[0])];
    const box = (point, side) => ({
      x: (point[i] - range.x[0]) * kx,
      y: (range.y[1] - point[j]) * ky,
      width: side * theme.scale,
      height: side * theme.scale,
    });
    const few = (items) => (items.length <= MOST_POINTS_LABELLED ? items : []);
    const costs = (items, style) => few(items).map(({ id, point }) => ({ point, text: paths[id].cost, ...style }));
    const named = [tape.step.path, picked?.path].map((id) => paths[id]).filter((path) => path?.point);
    const bound = tape.table("point").get("bound");
    const wanted = [
      ...named.map(({ point, name, estimate }) => {
        const text = `${shortened(name, 110, 12, theme)} ${estimate}`;
        return { point, text, bold: true, ring: 20 };
      }),
      ...costs(marks.wrong, { color: theme.vermilion, bold: true }),
      ...costs(marks.replaced, { color: theme.vermilion, struck: true }),
      ...costs([...marks.solution, ...marks.backward]),
      ...marks.extreme,
      ...(bound && !bound.includes(null) ? [{ point: bound, text: `β (${bound.join(", ")})`, color: theme.muted }] : []),
    ];

    const size = 12 * theme.scale;
    const taken = [...wanted, ...marks.ideal, ...few(marks.queue)].map(({ point }) => box(point, 10));
    const lesser = Object.values(marks).flatMap((items) => this.thinned(items)).map(({ point }) => box(point, 6));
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
      const spot = free.find((s) => !lesser.some((other) => overlap(s, other))) ?? (label.bold && free[0]);
      if (!spot) return [];
      taken.push(spot);
      return [{ color: theme.ink, ...label, size, x: range.x[0] + spot.x / kx, y: range.y[1] - spot.y / ky }];
    });
  }

  parallel({ tape, theme }) {
    const { objectives } = this.run;
    const project = (point) =>
      this.extents.map(([low, high], i) => [i, (point[i] - low) / (high - low)]);
    const size = 12 * theme.scale;
    const room = this.width / objectives.length - 6;
    const captions = this.extents.flatMap(([low, high], x) =>
      [[1.1, String(high)], [-0.1, String(low)], [-0.21, objectives[x]]].map(([y, text], row) => ({
        x,
        y,
        size,
        text: shortened(text, room, size, theme),
        color: row === 2 ? theme.ink : theme.muted,
      })),
    );
    const bound = tape.table("point").get("bound");
    const winner = defeat(tape)?.[1];
    const beneath = [
      texts(captions),
      strokes(objectives.map((_, x) => [[x, 0], [x, 1]]), { line: { color: theme.line, width: 1 } }),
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
    const range = this.zoom ?? { x: [-0.5, objectives.length - 0.5], y: [-0.28, 1.18] };
    return { project, range, layout: {}, beneath, above };
  }
}
