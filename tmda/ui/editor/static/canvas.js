// Draws a draft as SVG.

const LABEL_FONT = 13;
const LABEL_HEIGHT = 18;
const RIM = 13;
const LONGEST_INSIDE = 3;
// With smaller nodes than this, text would bury the drawing.
const LEGIBLE_RADIUS = 10;
const MOST_LABELS_IN_MOTION = 120;

class Canvas {
  view = new Viewport();
  ruler = document.createElement("canvas").getContext("2d");
  points = [];

  constructor(element) {
    this.element = element;
    [this.arcs, this.labels, this.nodes] = [svg("g"), svg("g"), svg("g")];
    this.preview = svg("g", { class: "ed-preview" });
    this.layers = element.appendChild(
      svg("g", {}, this.arcs, this.labels, this.nodes, this.preview),
    );
  }

  /** The nearest node whose body, or with `reach` its surroundings, holds the pixel. */
  nodeAt(pixel, reach = 0, except = null) {
    const gaps = this.points.map((point, node) =>
      node === except ? Infinity : distance(point, pixel),
    );
    const nearest = Math.min(...gaps);
    return nearest <= this.view.radius + reach ? gaps.indexOf(nearest) : null;
  }

  textWidth(text) {
    if (!this.widths.has(text)) this.widths.set(text, this.ruler.measureText(text).width);
    return this.widths.get(text);
  }

  draw(draft, { inMotion = false } = {}) {
    const { radius } = this.view;
    this.slide(0, 0);
    this.ruler.font = `${LABEL_FONT}px ${getComputedStyle(this.element).fontFamily}`;
    this.widths = new Map();
    this.points = draft.nodes.map((node) => this.view.toScreen(node));
    this.curves = routeArcs(this.points, draft.arcs, radius);
    const captions = this.placeCaptions(draft);
    const discs = this.points.map((point) => ({ ...point, width: 2 * radius, height: 2 * radius }));
    const texts = draft.arcs.map((arc) => shorten(vectorText(arc.costs), 36));
    const sizes = texts.map((text) => ({ width: this.textWidth(text) + 8, height: LABEL_HEIGHT }));
    const middles = this.curves.map((curve) => pointOn(curve, 0.5));
    const inSight = [...middles.keys()].filter((arc) => this.view.isNear(middles[arc]));
    this.labelBoxes = sizes.map((size, arc) => ({ ...middles[arc], ...size, hidden: true }));
    if (radius >= LEGIBLE_RADIUS && !(inMotion && inSight.length > MOST_LABELS_IN_MOTION)) {
      const pick = (items) => inSight.map((arc) => items[arc]);
      placeLabels(pick(this.curves), pick(sizes), [...discs, ...captions.filter(Boolean)]).forEach(
        (box, i) => {
          if (box) this.labelBoxes[inSight[i]] = box;
        },
      );
    }
    this.isCrowded = inSight.some((arc) => this.labelBoxes[arc].hidden);

    this.drawArcs();
    this.drawLabels(texts);
    this.drawNodes(draft, captions);
  }

  /** Shifts the picture without working it out again, which keeps panning smooth. */
  slide(dx, dy) {
    setAttributes(this.layers, { transform: `translate(${dx} ${dy})` });
  }

  /** Beside a node go its role, and its name if that does not fit inside. */
  placeCaptions(draft) {
    const { radius } = this.view;
    const leaving = draft.nodes.map(() => []);
    draft.arcs.forEach(({ tail, head }, i) => {
      leaving[tail].push(bearing(this.points[tail], this.curves[i][1]));
      leaving[head].push(bearing(this.points[head], this.curves[i][2]));
    });
    const taken = new Occupied();
    this.points.forEach((point) =>
      taken.add({ ...point, width: 1.6 * radius, height: 1.6 * radius }),
    );
    return draft.nodes.map((node, i) => {
      const roles = ["source", "target"].filter((role) => draft[role] === i);
      const name =
        this.fitsInside(node.name) || (radius < LEGIBLE_RADIUS && !roles.length)
          ? []
          : [shorten(node.name, 18)];
      const text = [
        ...name,
        ...roles,
        ...(node.zone && radius >= LEGIBLE_RADIUS ? ["zone"] : []),
      ].join(" · ");
      if (!text) return null;
      const width = this.textWidth(text) + 4;
      const boxAt = (angle) => ({
        x: this.points[i].x + Math.cos(angle) * (radius + 5 + width / 2),
        y: this.points[i].y + Math.sin(angle) * (radius + 4 + LABEL_HEIGHT / 2),
        width,
        height: LABEL_HEIGHT,
      });
      const isFree = (box) =>
        !taken.touching(box).length && box.x > width / 2 && box.x < this.view.width - width / 2;
      const free = [Math.PI / 2, -Math.PI / 2, Math.PI, 0].filter((angle) => isFree(boxAt(angle)));
      if (!free.length && !roles.length) return null;
      const box = boxAt(free.length ? freestAngle(leaving[i], free) : Math.PI / 2);
      taken.add(box);
      return { ...box, text };
    });
  }

  fitsInside(name) {
    return (
      this.view.radius >= LEGIBLE_RADIUS &&
      [...name].length <= LONGEST_INSIDE &&
      this.textWidth(name) < 1.7 * this.view.radius
    );
  }

  drawArcs() {
    const part = (name) => svg("path", { class: name });
    const create = () =>
      svg("g", { class: "ed-arc" }, part("ed-grip"), part("ed-line"), part("ed-head"));
    syncChildren(this.arcs, this.curves, create, (group, curve, i) => {
      const { line, head } = arrowPaths(curve, this.view.radius);
      setAttributes(group, { "data-arc": i });
      [line, line, head].forEach((d, k) => setAttributes(group.children[k], { d }));
    });
  }

  drawLabels(texts) {
    const create = () => svg("g", { class: "ed-label" }, svg("rect", { rx: 5 }), svg("text"));
    syncChildren(
      this.labels,
      this.labelBoxes,
      create,
      (group, { x, y, width, height, hidden }, i) => {
        setAttributes(group, { "data-arc": i, transform: `translate(${x} ${y})` });
        group.classList.toggle("ed-crowded", Boolean(hidden));
        setAttributes(group.firstChild, { x: -width / 2, y: -height / 2, width, height });
        setText(group.lastChild, texts[i]);
      },
    );
  }

  drawNodes(draft, captions) {
    const { radius } = this.view;
    const create = () =>
      svg(
        "g",
        { class: "ed-node" },
        svg("circle", { class: "ed-rim" }),
        svg("circle", { class: "ed-disc" }),
        svg("circle", { class: "ed-ring" }),
        svg("text", { class: "ed-name" }),
        svg("text", { class: "ed-caption" }),
        svg("title"),
      );
    syncChildren(this.nodes, draft.nodes, create, (group, node, i) => {
      const [rim, disc, ring, name, caption, tooltip] = group.children;
      const { x, y } = this.points[i];
      setAttributes(group, { "data-name": node.name, transform: `translate(${x} ${y})` });
      group.classList.toggle("ed-source", draft.source === i);
      group.classList.toggle("ed-target", draft.target === i);
      setAttributes(rim, { r: radius + this.rimWidth });
      setAttributes(disc, { r: radius });
      setAttributes(ring, { r: 0.8 * radius });
      setText(name, this.fitsInside(node.name) ? node.name : "");
      setText(caption, captions[i]?.text ?? "");
      if (captions[i]) setAttributes(caption, { x: captions[i].x - x, y: captions[i].y - y });
      setText(tooltip, node.name);
    });
  }

  get rimWidth() {
    return (RIM * this.view.radius) / NODE_RADIUS;
  }

  /** Gives exactly these nodes and arcs the class `name`. */
  mark(name, { nodes = [], arcs = [] }) {
    for (const element of this.element.querySelectorAll(`.${name}`)) element.classList.remove(name);
    for (const node of nodes) this.nodes.children[node]?.classList.add(name);
    for (const arc of arcs) {
      for (const layer of [this.arcs, this.labels]) layer.children[arc]?.classList.add(name);
    }
  }

  /** The arc being drawn from node `tail`: to node `head`, or to the pixel if that is null. */
  showPreview(tail, head, pixel) {
    const { radius } = this.view;
    const from = this.points[tail];
    const to = this.points[head] ?? stepFrom(pixel, bearing(from, pixel), radius);
    const curve =
      head === tail ? loopCurve(from, -Math.PI / 2, 0, radius) : bentCurve(from, to, 0, radius);
    const { line, head: tip } = arrowPaths(curve, radius);
    this.preview.replaceChildren(
      svg("path", { class: "ed-line", d: line }),
      svg("path", { class: "ed-head", d: tip }),
    );
  }

  /** The place that a dragged node came from. */
  showGhost({ x, y }) {
    this.preview.replaceChildren(svg("circle", { cx: x, cy: y, r: this.view.radius }));
  }

  clearPreview() {
    this.preview.replaceChildren();
  }
}
