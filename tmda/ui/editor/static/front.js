// The live front: a small plot and a list. Pointing at a path lights it on the canvas.

const PLOT = { left: 34, right: 12, top: 22, bottom: 32 };

class FrontPanel {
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
    for (const type of ["pointerleave", "focusout"]) element.addEventListener(type, () => this.light(this.picked));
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
    const create = () => html("li", {}, html("button", { type: "button" }, html("b"), " ", html("span")));
    syncChildren(this.list, front.paths, create, ({ firstChild: button }, path, i) => {
      const route = this.nodesOf(path).map((node) => draft.nodes[node].name).join(" → ");
      setAttributes(button, { "data-path": i, title: `${vectorText(path.cost)} ${route}` });
      setText(button.firstChild, vectorText(path.cost));
      setText(button.lastChild, route);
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
    const { objectives } = this.draft;
    const costs = this.front.paths.map((path) => path.cost.map(Number));
    this.plot.style.display = costs.length && objectives.length > 1 ? "" : "none";
    if (this.plot.style.display) return;
    const { width, height } = this.plot.getBoundingClientRect();
    const axes = objectives.map((name, i) => {
      const values = costs.map((cost) => cost[i]);
      const [low, high] = [Math.min(...values), Math.max(...values)];
      // The share of the axis at which a value lies, with room at both ends.
      const share = (value) => (high > low ? 0.1 + (0.78 * (value - low)) / (high - low) : 0.5);
      return { name, share, ticks: [...new Set([low, high])] };
    });
    const frame = { left: PLOT.left, right: width - PLOT.right, top: PLOT.top, bottom: height - PLOT.bottom };
    this.plot.replaceChildren(...(axes.length === 2 ? scatter : parallelLines)(costs, axes, frame));
  }
}

const tickText = (value) =>
  value.toLocaleString("en", value < 1000 ? { maximumSignificantDigits: 3 } : { notation: "compact" });
const plotText = (x, y, anchor, text) => svg("text", { x, y, "text-anchor": anchor }, text);

function scatter(costs, [across, up], { left, right, top, bottom }) {
  const x = (value) => left + across.share(value) * (right - left);
  const y = (value) => bottom - up.share(value) * (bottom - top);
  const stairs = costs.map(([a, b]) => `H${x(a)}V${y(b)}`).join("");
  return [
    svg("path", { class: "ed-dominated", d: `M${x(costs[0][0])},${top}${stairs}H${right}V${top}Z` }),
    svg("path", { class: "ed-axis", d: `M${left},${top}V${bottom}H${right}` }),
    ...across.ticks.map((value) => plotText(x(value), bottom + 10, "middle", tickText(value))),
    ...up.ticks.map((value) => plotText(left - 5, y(value), "end", tickText(value))),
    plotText((left + right) / 2, bottom + 23, "middle", shorten(across.name, 20)),
    plotText(left - 14, top - 12, "start", shorten(up.name, 20)),
    ...costs.map(([a, b], i) => svg("circle", { cx: x(a), cy: y(b), r: costs.length > 30 ? 2.5 : 5, "data-path": i })),
  ];
}

function parallelLines(costs, axes, { left, right, top, bottom }) {
  const gap = (right - left / 3) / axes.length;
  const x = (i) => left / 3 + gap * (i + 0.5);
  const y = (value, i) => bottom - axes[i].share(value) * (bottom - top);
  const labels = (axis, i) => [
    plotText(x(i), top - 8, "middle", tickText(axis.ticks.at(-1))),
    plotText(x(i), bottom + 9, "middle", tickText(axis.ticks[0])),
    plotText(x(i), bottom + 23, "middle", shorten(axis.name, Math.floor(gap / 6.5))),
  ];
  return [
    ...axes.map((_, i) => svg("path", { class: "ed-axis", d: `M${x(i)},${top}V${bottom}` })),
    ...(gap > 24 ? axes.flatMap(labels) : []),
    ...costs.map((cost, k) => svg("polyline", { points: cost.map((value, i) => `${x(i)},${y(value, i)}`).join(" "), "data-path": k })),
  ];
}
