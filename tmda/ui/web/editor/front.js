// @ts-nocheck
// The live front: a small plot and a list. Pointing at a path lights it on the canvas.

import { el, setAttributes, setText, svg, syncChildren } from "../common/dom.js";
import { shorten, vectorText } from "../common/text.js";
import { searchKey } from "./draft.js";

const PLOT = { left: 34, right: 12, top: 22, bottom: 32 };

export class FrontPanel {
  picked = null;

  constructor(editor, element) {
    this.editor = editor;
    this.element = element;
    this.plot = element.querySelector("svg");
    this.list = element.querySelector("ol");
    const pathAt = (event) => {
      const index = event.target.closest("[data-path]")?.dataset.path;
      return index === undefined ? null : Number(index);
    };
    for (const type of ["pointerover", "focusin"]) {
      element.addEventListener(type, (event) => this.light(pathAt(event) ?? this.picked));
    }
    for (const type of ["pointerleave", "focusout"])
      element.addEventListener(type, () => this.light(this.picked));
    element.addEventListener("click", (event) => {
      this.picked = pathAt(event) === this.picked ? null : pathAt(event);
      this.light(this.picked);
    });
  }

  /** `front` is Python's answer for `draft`, which may be a change or two behind the canvas. */
  receive(front, draft) {
    if (!this.draft || searchKey(draft) !== searchKey(this.draft)) this.picked = null;
    Object.assign(this, { front, draft });
  }

  draw() {
    const { front, draft, element } = this;
    element.hidden = !front;
    if (!front) return;
    this.isCurrent = searchKey(draft) === searchKey(this.editor.draft);
    element.ariaBusy = !this.isCurrent;
    element.classList.toggle("ed-no-paths", !front.paths.length);
    setText(element.querySelector(".ed-front-title"), front.title);
    setText(element.querySelector(".ed-front-note"), front.note);
    const create = () => el("li", {}, el("button", { type: "button" }, el("b"), " ", el("span")));
    syncChildren(this.list, front.paths, create, ({ firstChild: button }, path, i) => {
      const route = this.nodesOf(path)
        .map((node) => draft.nodes[node].name)
        .join(" → ");
      setAttributes(button, { "data-path": i, title: `${vectorText(path.cost)} ${route}` });
      setText(button.firstChild, vectorText(path.cost));
      setText(button.lastChild, shorten(route, 48));
    });
    this.drawPlot();
    this.light(this.picked);
  }

  nodesOf(path) {
    return [this.draft.source, ...path.arcs.map((arc) => this.draft.arcs[arc].head)];
  }

  light(index) {
    const path = this.isCurrent && this.front.paths[index];
    this.editor.canvas.mark("ed-lit", path ? { arcs: path.arcs, nodes: this.nodesOf(path) } : {});
    for (const element of this.element.querySelectorAll("[data-path]")) {
      const own = Number(element.dataset.path);
      element.classList.toggle("ed-lit", own === index);
      if (element.localName === "button") element.ariaPressed = own === this.picked;
    }
  }

  drawPlot() {
    const [{ objectives }, { paths }] = [this.draft, this.front];
    this.plot.style.display = paths.length && objectives.length > 1 ? "" : "none";
    if (this.plot.style.display) return;
    const { width, height } = this.plot.getBoundingClientRect();
    const axes = objectives.map((name, i) => {
      const sorted = paths.toSorted((a, b) => a.shares[i] - b.shares[i]);
      const ticks = [...new Set([sorted[0], sorted.at(-1)])];
      return {
        name,
        ticks: ticks.map((path) => ({
          share: path.shares[i],
          text: tickText(Number(path.cost[i])),
        })),
      };
    });
    const frame = {
      left: PLOT.left,
      right: width - PLOT.right,
      top: PLOT.top,
      bottom: height - PLOT.bottom,
    };
    const points = paths.map((path) => path.shares);
    this.plot.replaceChildren(
      ...(axes.length === 2 ? scatter : parallelLines)(points, axes, frame),
    );
  }
}

function tickText(value) {
  if (value >= 1e15) return value.toExponential(0).replace("+", "");
  return value.toLocaleString(
    "en",
    value < 1e4 ? { maximumSignificantDigits: 4 } : { notation: "compact" },
  );
}

const plotText = (x, y, anchor, text) => svg("text", { x, y, "text-anchor": anchor }, text);

function scatter(points, [across, up], { left, right, top, bottom }) {
  const x = (share) => left + (0.1 + 0.78 * share) * (right - left);
  const y = (share) => bottom - (0.1 + 0.78 * share) * (bottom - top);
  const stairs = points.map(([a, b]) => `H${x(a)}V${y(b)}`).join("");
  return [
    svg("path", {
      class: "ed-dominated",
      d: `M${x(points[0][0])},${top}${stairs}H${right}V${top}Z`,
    }),
    svg("path", { class: "ed-axis", d: `M${left},${top}V${bottom}H${right}` }),
    ...across.ticks.map(({ share, text }) => plotText(x(share), bottom + 10, "middle", text)),
    ...up.ticks.map(({ share, text }) => plotText(left - 5, y(share), "end", text)),
    plotText((left + right) / 2, bottom + 23, "middle", shorten(across.name, 20)),
    plotText(left - 14, top - 12, "start", shorten(up.name, 20)),
    ...points.map(([a, b], i) =>
      svg("circle", { cx: x(a), cy: y(b), r: points.length > 20 ? 2.5 : 5, "data-path": i }),
    ),
  ];
}

function parallelLines(points, axes, { right, top, bottom }) {
  const gap = right / axes.length;
  const x = (i) => gap * (i + 0.5);
  const y = (share) => bottom - share * (bottom - top);
  const labels = ({ name, ticks }, i) => [
    plotText(x(i), top - 8, "middle", ticks.at(-1).text),
    plotText(x(i), bottom + 9, "middle", ticks[0].text),
    plotText(x(i), bottom + 23, "middle", shorten(name, Math.floor(gap / 6.5))),
  ];
  return [
    ...axes.map((_, i) => svg("path", { class: "ed-axis", d: `M${x(i)},${top}V${bottom}` })),
    ...(gap > 24 ? axes.flatMap(labels) : []),
    ...points.map((shares, k) =>
      svg("polyline", {
        points: shares.map((share, i) => `${x(i)},${y(share)}`).join(" "),
        "data-path": k,
      }),
    ),
  ];
}
