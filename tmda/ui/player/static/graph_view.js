// The graph, with costs on the arcs, π on the nodes and the current path lit.

class GraphView extends PlotView {
  constructor(stage) {
    super(stage, "graph", "Graph");
    this.note = el("span", { class: "tp-note" });
    this.heading.after(this.note);
    // Each node's label keeps room for the longest text that it will ever have.
    this.longest = this.run.nodes.map(() => "");
    for (const [table, key, value] of this.run.steps.flatMap((step) => step.changes)) {
      if (table !== "pi" && table !== "label") continue;
      const [node, text] = [Number(key.split(":").at(-1)), value.text ?? `π ${value}`];
      if (text.length > this.longest[node].length) this.longest[node] = text;
    }
  }

  forget() {
    this.basis = null;
  }

  /** The drawing in pixels. It is made afresh for each zoom, so zooming in makes room. */
  arrange(theme) {
    const { run, width, height } = this;
    const { x, y } = this.zoom ?? { x: [0, width], y: [height, 0] };
    const [kx, ky] = [width / (x[1] - x[0]), height / (y[0] - y[1])];
    const looped = run.arcs.some((arc) => arc.tail === arc.head);
    const margin = { x: 52 * theme.scale, y: (looped ? 56 : 38) * theme.scale };
    margin.y = Math.min(margin.y, height / 5);
    const centres = fitNodes(run.nodes, width, height, margin);
    const zoomed = centres.map(([px, py]) => [(px - x[0]) * kx, (py - y[1]) * ky]);
    const shapes = nodeShapes(run.nodes, zoomed, theme);
    const routes = routeArcs(run.arcs, shapes, theme);
    const unzoomed = ([px, py]) => [x[0] + px / kx, y[1] + py / ky];
    return { shapes, routes, unzoomed, range: { x, y }, ...this.label(shapes, routes, theme) };
  }

  /** The largest type at which every label fits, or else the one that fits the most. */
  label(shapes, routes, theme) {
    const { run, width, height } = this;
    const view = { x: width / 2, y: height / 2, width, height };
    const seen = ([x, y]) => overlap({ x, y, width: 0, height: 0 }, view);
    const wanted = [
      ...run.arcs.map(({ label }, arc) => ({ arc, text: label, at: routes[arc].at(0.5) })),
      ...this.longest.map((text, node) => ({ node, text, at: [shapes[node].x, shapes[node].y] })),
    ].filter((label) => seen(label.at));
    let best = { labels: [], size: 12 * theme.scale, missing: wanted.length };
    if (wanted.length > MOST_LABELS) return best;
    for (const size of [13, 12, 11, 10].map((points) => points * theme.scale)) {
      const labels = wanted.map((label) => {
        const box = [textWidth(label.text, size, theme) + 6, size + 3];
        const spots =
          "arc" in label ? arcSpots(routes[label.arc], ...box) : nodeSpots(shapes[label.node], ...box);
        return { ...label, spots };
      });
      const spots = placeLabels(labels, shapes, routes, view);
      const placed = wanted.flatMap((label, i) => (spots[i] ? [{ ...label, ...spots[i] }] : []));
      const missing = wanted.length - placed.length;
      if (missing < best.missing) best = { labels: placed, size, missing };
      if (!missing) break;
    }
    return best;
  }

  figure({ tape, theme, picked }) {
    const basis = JSON.stringify([this.width, this.height, this.zoom, theme.scale]);
    if (basis !== this.basis) [this.basis, this.drawing] = [basis, this.arrange(theme)];
    const { shapes, routes, labels, size, missing, unzoomed, range } = this.drawing;
    const { run } = this;
    setText(this.note, missing ? "zoom in or point to see more labels" : "");

    const draw = (polylines, style) => strokes(polylines.map((line) => line.map(unzoomed)), style);
    const arcs = (ids, color, width, dash) => [
      draw(ids.map((arc) => routes[arc].line), { line: { color, width, dash } }),
      draw(ids.map((arc) => routes[arc].arrow), { fillcolor: color, line: { color, width: width / 2 } }),
    ];
    const outline = (node, grown = 0) => {
      const { x, y, width, height } = shapes[node];
      const points = rounded({ x, y, width: width + grown, height: height + grown }, (height + grown) / 2);
      return [...points, points[0]];
    };
    const nodes = (ids, fillcolor, color, width) =>
      draw(ids.map((node) => outline(node)), { fillcolor, line: { color, width } });
    const placed = (item) => {
      const [x, y] = unzoomed([item.x, item.y]);
      return { ...item, x, y };
    };

    const { base, fresh, colour, dash, open } = this.lit(tape);
    const litArcs = new Set([...base, ...fresh]);
    const focus = tape.step.node === undefined ? [] : [tape.step.node];
    const halo = [
      ...(run.paths[picked?.path]?.arcs ?? []).map((arc) => routes[arc].line),
      ...(picked?.node === undefined ? [] : [outline(picked.node, 6)]),
    ];
    const words = labels.map((label) => {
      const [isArc, lit] = ["arc" in label, litArcs.has(label.arc)];
      const text = isArc ? label.text : this.nodeText(tape, label.node);
      const color = isArc && (lit || !litArcs.size) ? theme.ink : isArc ? theme.muted : theme.blue;
      return { x: label.x, y: label.y, text, size, color, bold: lit };
    });
    const names = shapes.map((shape) => ({ ...shape, color: theme.ink, bold: true }));
    const thick = clamp(shapes[0].height / 9, 2, 4.5);
    const data = [
      draw(halo, { line: { color: theme.purple, width: 3.2 * thick }, opacity: 0.55 }),
      ...arcs([...run.arcs.keys()].filter((arc) => !litArcs.has(arc)), theme.line, 1.2 * theme.scale),
      ...arcs(base, theme.blue, thick),
      ...arcs(fresh, theme[colour], thick, dash),
      draw(labels.filter((label) => "arc" in label).map((box) => rounded(box, 4)), { fillcolor: theme.paper }),
      nodes([...run.nodes.keys()], theme.paper, theme.muted, 1.3),
      nodes(open, theme.tint.blue, theme.blue, 1.3),
      nodes(focus, theme.tint[colour], theme[colour], 2.4),
      draw([run.source, run.target].map((node) => outline(node, -Math.min(6, thick * 2))), {
        line: { color: theme.muted, width: 1 },
      }),
      texts([...words, ...names].filter((item) => item.text).map(placed)),
      this.targets(tape),
    ];
    const axis = (ends) => ({ visible: false, range: [...ends] });
    return { data: drawable(data), layout: { xaxis: axis(range.x), yaxis: axis(range.y) } };
  }

  /** The extracted path or the Dijkstra tree as `base`, what this step adds, and queued nodes. */
  lit(tape) {
    const { step } = tape;
    const { paths } = this.run;
    if (tape.preprocessing) {
      const labels = tape.labels();
      const tree = labels.map((label) => label.arc).filter((arc) => arc !== null);
      return {
        base: tree.filter((arc) => arc !== step.arc),
        fresh: tree.filter((arc) => arc === step.arc),
        colour: "orange",
        open: labels.filter((label) => !label.settled).map((label) => label.node),
      };
    }
    if (step.kind === "Finished") {
      const used = new Set(tape.pathsIn("front").flatMap((id) => paths[id].arcs));
      return { base: [], fresh: [...used], colour: "green", open: [] };
    }
    const own = paths[step.path];
    const extracted = paths[step.current]?.arcs ?? [];
    const continues = extracted.every((arc, i) => own.arcs[i] === arc) && step.kind !== "SolutionFound";
    const base = continues || own.shortcut ? extracted : [];
    const queued = tape.pathsIn("queue").map((id) => paths[id]);
    return {
      base,
      fresh: own.arcs.slice(base.length),
      colour: step.path === step.current && stepColour(step) === "orange" ? "blue" : stepColour(step),
      dash: own.shortcut ? "9px,5px" : stepColour(step) === "vermilion" ? "3px,4px" : "solid",
      open: queued.filter((path) => path.side === step.side).map((path) => path.head),
    };
  }

  nodeText(tape, node) {
    if (tape.step.run !== undefined) return tape.read("label", tape.step.run, node)?.text ?? "";
    const pi = tape.read("pi", node);
    return pi ? `π ${pi}` : "";
  }

  /** Unseen markers on nodes and arcs, for pointing and clicking. */
  targets(tape) {
    const { shapes, routes, labels, unzoomed } = this.drawing;
    const { nodes, arcs, source, target } = this.run;
    const boxes = new Map(labels.map((label) => [label.arc, [label.x, label.y]]));
    const role = (node) => (node === source ? " (source)" : node === target ? " (target)" : "");
    const items = [
      ...nodes.map(({ name }, node) => ({
        at: [shapes[node].x, shapes[node].y],
        text: `${name}${role(node)} ${this.nodeText(tape, node)}`,
        pick: { node },
      })),
      ...arcs.map(({ name, label }, arc) => ({
        at: boxes.get(arc) ?? routes[arc].at(0.5),
        text: `${name} ${label}`,
        pick: { arc },
      })),
    ];
    const points = items.map((item) => unzoomed(item.at));
    // A line of no width is hovered at its points, and unlike markers is a single element.
    return {
      x: points.map((point) => point[0]),
      y: points.map((point) => point[1]),
      mode: "lines",
      line: { width: 0 },
      hoverinfo: "text",
      hovertext: items.map((item) => escapePlotly(item.text)),
      customdata: items.map((item) => item.pick),
    };
  }

  /** An arc stands for the newest path so far that uses it. */
  clicked(pick) {
    if (pick?.arc === undefined) return super.clicked(pick);
    const { steps, paths } = this.run;
    const sofar = steps.slice(0, this.frame.tape.position + 1);
    const step = sofar.findLast(({ path }) => paths[path]?.arcs.includes(pick.arc));
    super.clicked(step && { path: step.path });
  }
}
