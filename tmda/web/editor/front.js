// The live front: a plot and a list. Pointing at a path lights it on the canvas.

import { el, setAttributes, setText, syncChildren } from "../common/dom.js";
import { shorten, vectorText } from "../common/text.js";
import { goneLabels } from "../plot/cost_marks.js";
import { LonePlot } from "../plot/lone_plot.js";
import { searchKey } from "./draft.js";

/** @import { Editor } from "./editor.js" */
/** @import { EditorGraph, Front } from "./types.js" */

/** @type {(draft: EditorGraph, path: Front["paths"][number]) => number[]} */
const nodesOf = (draft, { arcs }) => [draft.source ?? 0, ...arcs.map((arc) => draft.arcs[arc].head)];

const MOST_LABELS = 20;

export class FrontPanel {
  /** @type {number | null} */
  picked = null;
  /** @type {{front: Front, draft: EditorGraph} | null} It may be a change or two behind the canvas. */
  answer = null;

  /**
   * @param {Editor} editor
   * @param {HTMLElement} element
   */
  constructor(editor, element) {
    this.editor = editor;
    this.element = element;
    const part = (/** @type {string} */ name) =>
      /** @type {HTMLElement} */ (element.querySelector(`.ed-front-${name}`));
    this.title = part("title");
    this.note = part("note");
    this.list = part("list");
    const point = (/** @type {number | null} */ index) => this.light(index ?? this.picked);
    this.plot = new LonePlot(part("plot"), (index) => this.pick(index), point);

    const pathAt = (/** @type {Event} */ { target }) => {
      const index = /** @type {Element} */ (target).closest("button")?.dataset.path;
      return index === undefined ? null : Number(index);
    };
    for (const type of ["pointerover", "focusin"])
      this.list.addEventListener(type, (event) => point(pathAt(event)));
    for (const type of ["pointerleave", "focusout"])
      this.list.addEventListener(type, () => point(null));
    this.list.addEventListener("click", (event) => this.pick(pathAt(event)));
  }

  /** Whether the answer is for the graph on the canvas. */
  get isCurrent() {
    return this.answer !== null && searchKey(this.answer.draft) === searchKey(this.editor.draft);
  }

  /**
   * @param {Front | null} front Python's answer for `draft`, or null if the front is not shown.
   * @param {EditorGraph} draft
   */
  receive(front, draft) {
    if (!this.answer || searchKey(draft) !== searchKey(this.answer.draft)) this.picked = null;
    this.answer = front && { front, draft };
  }

  /** @param {number | null} index Picking the same path again lets go of it. */
  pick(index) {
    this.picked = index === this.picked ? null : index;
    this.light(this.picked);
  }

  draw() {
    const { answer, element } = this;
    element.hidden = !answer;
    if (!answer) return;
    const { front, draft } = answer;
    element.ariaBusy = String(!this.isCurrent);
    element.classList.toggle("ed-no-paths", !front.paths.length);
    this.plot.element.hidden = draft.objectives.length < 2;
    setText(this.title, front.title);
    setText(this.note, [front.edit?.sentence, front.note].filter(Boolean).join(" "));
    this.note.classList.toggle("ed-changed", Boolean(front.edit));
    const create = () => el("li", {}, el("button", { type: "button" }, el("b"), " ", el("span")));
    syncChildren(this.list, front.paths, create, ({ children: [button] }, path, i) => {
      const route = nodesOf(draft, path)
        .map((node) => draft.nodes[node].name)
        .join(" → ");
      setAttributes(button, { "data-path": i, title: `${vectorText(path.cost)} ${route}` });
      setText(button.children[0], vectorText(path.cost));
      setText(button.children[1], shorten(route, 100));
    });
    this.light(this.picked);
  }

  /** @param {number | null} index */
  light(index) {
    if (!this.answer) return;
    const { front, draft } = this.answer;
    const path = this.isCurrent && front.paths[index ?? -1];
    this.editor.canvas.mark("ed-lit", path ? { arcs: path.arcs, nodes: nodesOf(draft, path) } : {});
    this.list.querySelectorAll("button").forEach((button, i) => {
      button.classList.toggle("ed-lit", i === index);
      button.ariaPressed = String(i === this.picked);
    });
    const marks = front.paths.map(({ cost }, id) => ({
      id,
      point: cost.map(Number),
      text: vectorText(cost),
    }));
    const lit = marks[index ?? -1];
    const before = front.edit?.before ?? [];
    const labels = [...marks, ...goneLabels(before)];
    /** @type {import("../plot/types.js").Scene} */
    const scene = {
      marks: { before, solution: marks },
      labels: labels.length <= MOST_LABELS ? labels : [],
      rings: lit ? [{ point: lit.point, colour: "picked", size: 22 }] : [],
      dominating: marks.map((mark) => mark.point),
    };
    this.plot.show(draft.objectives, scene, [], Boolean(front.edit));
  }
}
