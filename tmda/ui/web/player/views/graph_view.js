// @ts-nocheck
// The graph, with costs on the arcs, π on the nodes and the current path lit.

import { el, setText } from "../../common/dom.js";
import { clamp } from "../../common/numbers.js";
import { escapePlotly } from "../../common/plotly.js";
import { PlotView } from "../../plot/panel.js";
import { hiddenAxes, rounded, strokes, texts } from "../../plot/traces.js";
import { stepColour } from "../tape.js";
import { GraphArranger, longestNodeLabels } from "./graph_arranger.js";

// Of a larger Dijkstra tree, only the way on from the current node is lit.
const MOST_TREE_ARCS = 40;

export class GraphView extends PlotView {
  constructor(stage) {
    super(stage, "graph", "Graph");
    this.run = stage.tape.run;
    this.note = el("span", { class: "tp-note" });
    this.heading.after(this.note);
    this.longest = longestNodeLabels(this.run);
  }

  forget() {
    this.basis = null;
  }

  /** A trace of lines or polygons that are given in the drawing's pixels. */
  trace(polylines, style) {
    return strokes(
      polylines.map((line) => line.map(this.drawing.unzoomed)),
      style,
    );
  }

  arcTraces(arcs, color, width, dash) {
    const routes = arcs.map((arc) => this.drawing.routes[arc]);
    return [
      this.trace(
        routes.map((route) => route.line),
        { line: { color, width, dash } },
      ),
      this.trace(
        routes.map((route) => route.arrow),
        { fillcolor: color, line: { color, width: width / 2 } },
      ),
    ];
  }

  outline(node, grown = 0) {
    const { x, y, width, height } = this.drawing.shapes[node];
    return rounded({ x, y, width: width + grown, height: height + grown }, (height + grown) / 2);
  }

  nodeTrace(nodes, fillcolor, color, width) {
    return this.trace(
      nodes.map((node) => this.outline(node)),
      { fillcolor, line: { color, width } },
    );
  }

  layers(frame) {
    const { tape, theme } = frame;
    const basis = JSON.stringify([this.width, this.height, this.zoom, theme]);
    if (basis !== this.basis) {
      [this.basis, this.drawing, this.wording] = [
        basis,
        new GraphArranger(this).arrange(theme),
        null,
      ];
      this.plain = this.layer([
        ...this.arcTraces([...this.run.arcs.keys()], theme.line, 1.2 * theme.scale),
        this.nodeTrace([...this.run.nodes.keys()], theme.paper, theme.muted, 1.3),
      ]);
      setText(this.note, this.drawing.missing ? "zoom in or point to see more labels" : "");
    }
    const wording = String(this.run.nodes.map((_, node) => this.nodeText(tape, node)));
    if (wording !== this.wording) [this.wording, this.written] = [wording, this.labelLayer(frame)];
    return [this.plain, this.litLayer(frame), this.written];
  }

  layer(data) {
    return { data, layout: hiddenAxes(this.drawing.range) };
  }

  litLayer({ tape, theme, picked }) {
    const { shapes, routes } = this.drawing;
    const { base, fresh, colour, dash, open } = this.lit(tape);
    const thick = clamp(shapes[0].height / 9, 2, 4.5);
    const halo = [
      ...(this.run.paths[picked?.path]?.arcs ?? []).map((arc) => routes[arc].line),
      ...(picked?.node === undefined ? [] : [this.outline(picked.node, -2)]),
    ];
    const focus = tape.step.node === undefined ? [] : [tape.step.node];
    return this.layer([
      this.trace(halo, { line: { color: theme.purple, width: 3.2 * thick }, opacity: 0.55 }),
      ...this.arcTraces(base, theme.blue, thick),
      ...this.arcTraces(fresh, theme[colour], thick, dash),
      this.nodeTrace(open, theme.tint.blue, theme.blue, 1.3),
      this.nodeTrace(focus, theme.tint[colour], theme[colour], 2.4),
    ]);
  }

  labelLayer({ tape, theme }) {
    const { shapes, labels, size, compact, unzoomed } = this.drawing;
    const words = labels.map(({ x, y, node, text }) =>
      node === undefined
        ? { x, y, size, text, color: theme.ink }
        : { x, y, size, text: compact(this.nodeText(tape, node)), color: theme.blueText },
    );
    const names = shapes.map((shape) => ({ ...shape, color: theme.ink, bold: true }));
    const written = [...words, ...names]
      .filter((item) => item.text)
      .map((item) => {
        const [x, y] = unzoomed([item.x, item.y]);
        return { ...item, x, y };
      });
    const boxes = labels
      .filter((label, i) => "arc" in label || (label.crosses && words[i].text))
      .map((box) => rounded(box, 4));
    const rings = [this.run.source, this.run.target].map((node) =>
      this.outline(node, -Math.min(6, shapes[node].height / 3)),
    );
    const data = [
      this.trace(boxes, { fillcolor: theme.paper }),
      this.trace(rings, { line: { color: theme.muted, width: 1 } }),
      texts(written),
      this.targets(tape),
    ];
    return { ...this.layer(data), live: true };
  }

  /** The extracted path or the Dijkstra tree as `base`, what this step adds, and queued nodes. */
  lit(tape) {
    const { step } = tape;
    const { paths } = this.run;
    if (tape.preprocessing) {
      const labels = tape.labels();
      const arcs = labels.map((label) => label.arc).filter((arc) => arc !== null);
      const tree = arcs.length <= MOST_TREE_ARCS ? arcs : this.wayOn(labels, step.node);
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
    const continues =
      extracted.every((arc, i) => own.arcs[i] === arc) && step.kind !== "SolutionFound";
    const base = continues || own.shortcut ? extracted : [];
    const queued = tape.pathsIn("queue").map((id) => paths[id]);
    return {
      base,
      fresh: own.arcs.slice(base.length),
      colour:
        step.path === step.current && stepColour(step) === "orange" ? "blue" : stepColour(step),
      dash: own.shortcut ? "9px,5px" : stepColour(step) === "vermilion" ? "3px,4px" : "solid",
      open: queued.filter((path) => path.side === step.side).map((path) => path.head),
    };
  }

  wayOn(labels, node) {
    const firstArcs = new Map(labels.map((label) => [label.node, label.arc]));
    const way = [];
    for (let arc = firstArcs.get(node); arc !== null; arc = firstArcs.get(node)) {
      way.push(arc);
      node = this.run.arcs[arc].tail + this.run.arcs[arc].head - node;
    }
    return way;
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
