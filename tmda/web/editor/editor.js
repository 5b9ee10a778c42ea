// @ts-nocheck
// The editor's state, and its exchange with Python.
//
// Every change is made and stored here at once, then sent. Python answers with the front, and
// with coordinates when asked. Its copy of the draft is taken only when its revision is new.

import { setText } from "../common/dom.js";
import { shorten } from "../common/text.js";
import { Canvas } from "./canvas.js";
import { ACTIONS, handleCanvasKeys, handleUndoKeys } from "./commands.js";
import { Change, Refusal, searchKey } from "./draft.js";
import { FrontPanel } from "./front.js";
import { Gestures } from "./gestures.js";
import { DraftHistory, fingerprint, newToken } from "./history.js";
import { Popup } from "./popup.js";
import { showValue, Tables } from "./tables.js";
import { apart } from "./viewport.js";

export class Editor {
  /** {node} or {arc} or null. */
  selection = null;
  /** Whether the view still follows the drawing and the canvas's size. */
  isFitted = true;

  constructor(root, { storage, limits, fillsPage }) {
    const part = (name) => root.querySelector(`.ed-${name}`);
    Object.assign(this, { root, limits, part });
    root.classList.toggle("ed-fills-page", fillsPage);
    this.history = new DraftHistory(storage);
    this.canvas = new Canvas(part("canvas"));
    this.gestures = new Gestures(this);
    this.popup = new Popup(this, part("popup"));
    this.tables = new Tables(this, part("tables"));
    this.front = new FrontPanel(this, part("front"));

    root.addEventListener("click", ({ target }) => {
      const { action, index } = target.closest("[data-action]")?.dataset ?? {};
      if (action) ACTIONS[action](this, Number(index));
    });
    root.addEventListener("keydown", ({ key }) => key === "Escape" && this.say(""));
    part("title").addEventListener("change", ({ target }) => {
      this.change((change) => (change.draft.title = target.value.toWellFormed().trim()));
    });
    part("canvas").addEventListener("keydown", (event) => handleCanvasKeys(this, event));
  }

  /** Listens to the page until `signal` is aborted. */
  attach(signal) {
    const stop = { signal };
    const isMine = ({ target }) =>
      this.root.contains(target) || this.root.matches(".ed-fills-page");
    const isOthersField = ({ target }) =>
      !this.root.contains(target) && target.matches("input, textarea");
    document.addEventListener(
      "keydown",
      (event) => isMine(event) && handleUndoKeys(this, event),
      stop,
    );
    document.addEventListener(
      "paste",
      (event) => isMine(event) && !isOthersField(event) && this.tables.paste(event),
      stop,
    );
    document.addEventListener("click", (event) => this.holdBack(event), { signal, capture: true });
    const observer = new ResizeObserver(() => this.redraw());
    observer.observe(this.part("stage"));
    signal.addEventListener("abort", () => observer.disconnect());
  }

  /** A click elsewhere might leave the page before a refusal is read, so the first one does nothing. */
  holdBack(event) {
    const refused = this.root.querySelector('input[aria-invalid="true"]');
    if (!refused || this.root.contains(event.target) || !event.target.closest("a, button")) return;
    event.preventDefault();
    event.stopPropagation();
    refused.value = refused.defaultValue;
    refused.ariaInvalid = false;
    this.say(`${this.refusal} It stays “${refused.value}”. Correct it, or click again to go on.`, "error");
    this.part("message").scrollIntoView({ block: "nearest" });
  }

  get draft() {
    return this.history.draft;
  }

  receive({ given, front, error }, send) {
    Object.assign(this, { given, send });
    this.front.receive(front, given.draft);
    if (this.history.accept(given) || !this.isDrawn) {
      this.isDrawn = this.isFitted = true;
      this.selection = null;
      this.say(this.history.hasJustReplaced ? "Undo brings back the graph that was here." : "");
      this.draw();
    }
    if (!this.takeLayout()) this.front.draw();
    if (error) this.say(error, "error");
    this.catchUp();
  }

  /** Adopts Python's coordinates if they were made for the present arcs. */
  takeLayout() {
    const [mine, theirs] = [this.draft, this.given.draft];
    if (!mine.autoLayout || !theirs.autoLayout || searchKey(mine) !== searchKey(theirs))
      return false;
    if (mine.nodes.every((node, i) => !apart(node, theirs.nodes[i]))) return false;
    const nodes = mine.nodes.map((node, i) => ({
      ...node,
      x: theirs.nodes[i].x,
      y: theirs.nodes[i].y,
    }));
    this.history.amend({ ...mine, nodes });
    this.isFitted = true;
    this.draw();
    return true;
  }

  report() {
    // The token makes Streamlit pass on a draft that it has seen before.
    this.send({ revision: this.given.revision, draft: this.draft, token: newToken() });
  }

  /** Sends the draft again if Python lacks it, as after a reload or a lost connection. */
  catchUp() {
    const [mine, theirs] = [fingerprint(this.draft), fingerprint(this.given.draft)];
    const gap = mine === theirs ? "" : this.given.revision + mine + theirs;
    // Once for each difference, since a draft that Python refuses would go round for ever.
    if (gap && gap !== this.gap) this.report();
    this.gap = gap;
  }

  /** Runs `make(change)` as one step of the history. Returns false if it was refused. */
  change(make) {
    const change = new Change(this.draft, this.limits);
    try {
      make(change);
      change.checkSums();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.refusal = error.message;
      this.say(error.message, "error");
      return false;
    }
    this.say("");
    const { draft } = change;
    if (
      fingerprint(draft) === fingerprint(this.draft) &&
      draft.autoLayout === this.draft.autoLayout
    )
      return true;
    const added = draft.nodes.slice(this.draft.nodes.length);
    this.isFitted ||= added.some((node) => !this.canvas.view.shows(node));
    // A deletion shifts the indices that a selection goes by.
    if (["nodes", "arcs"].some((what) => draft[what].length < this.draft[what].length))
      this.selection = null;
    this.history.push(draft);
    if (!this.history.stored)
      this.say("This browser will not store the graph. Save it before you reload.", "error");
    this.draw();
    this.report();
    return true;
  }

  /** Runs `make(change, typed)` if the field's text is new. Returns whether that was acceptable. */
  commit(input, make) {
    if (input.value === input.defaultValue) return true;
    const done = this.change((change) => make(change, input.value));
    if (done) input.value = input.defaultValue;
    input.ariaInvalid = !done;
    return done;
  }

  /** A change on the canvas, after which nothing may move by itself. */
  changeByHand(make) {
    this.isFitted = false;
    return this.change((change) => {
      change.draft.autoLayout = false;
      make(change);
    });
  }

  drawArc(tail, findHead) {
    if (this.changeByHand((change) => change.addArc(tail, findHead(change))))
      this.editCosts(this.draft.arcs.length - 1);
  }

  editCosts(arc) {
    this.select({ arc });
    this.popup.focus();
  }

  /** Undo or redo. */
  travel(by) {
    const before = this.draft.nodes;
    this.select(null);
    this.history.move(by);
    const after = this.draft.nodes;
    const moved = after.filter((node) => before.every((other) => apart(node, other)));
    this.isFitted ||= moved.length > 1 || moved.some((node) => !this.canvas.view.shows(node));
    this.say("");
    this.draw();
    this.report();
  }

  select(selection) {
    const hadFocus = this.popup.element.contains(document.activeElement);
    this.selection = selection;
    this.drawSelection();
    this.tables.markRow(selection);
    if (hadFocus && !selection) this.canvas.element.focus({ preventScroll: true });
  }

  pan(dx, dy) {
    this.isFitted = false;
    this.canvas.view.pan(dx, dy);
    this.redraw();
  }

  zoom(factor, pixel = { x: this.canvas.view.width / 2, y: this.canvas.view.height / 2 }) {
    this.isFitted = false;
    this.canvas.view.zoom(factor, pixel, this.draft.nodes);
    this.redraw();
  }

  fit() {
    this.isFitted = true;
    this.redraw();
  }

  draw() {
    showValue(this.part("title"), this.draft.title, "Title of the graph");
    this.tables.draw();
    this.redraw();
    this.front.draw();
    // Not `disabled`, which would drop the keyboard's focus at the end of the history.
    this.root.querySelector("[data-action=undo]").ariaDisabled = !this.history.canUndo;
    this.root.querySelector("[data-action=redo]").ariaDisabled = !this.history.canRedo;
  }

  /** The canvas alone. */
  redraw() {
    const { view } = this.canvas;
    const { clientWidth: width, clientHeight: height } = this.part("stage");
    Object.assign(view, { width, height });
    if (this.isFitted) view.fit(this.draft.nodes);
    this.canvas.draw(this.draft);
    this.part("welcome").hidden = this.draft.nodes.length > 0;
    this.drawSelection();
  }

  drawSelection() {
    this.canvas.mark("ed-selected", { nodes: [this.selection?.node], arcs: [this.selection?.arc] });
    this.popup.draw();
    this.hint(this.nextStep());
  }

  nextStep() {
    const { draft, selection } = this;
    if (selection?.arc !== undefined) {
      return `Type the costs (${shorten(draft.objectives.join(", "), 50)}) and press Enter.`;
    }
    if (selection) return "Drag from the ring to draw an arc, or type a new name for the node.";
    if (!draft.nodes.length) return "";
    if (draft.nodes.length === 1 && draft.target === null)
      return "Now click where the target goes.";
    if (!draft.arcs.length)
      return "Drag one node onto another to add an arc. Click empty space for more nodes.";
    if (this.canvas.isCrowded) return "Some costs have no room. Zoom in, or point at an arc.";
    return "Click to add a node · Drag a node onto another for an arc · Click a cost to edit it";
  }

  hint(text) {
    setText(this.part("hint"), text);
  }

  dismissNote() {
    if (this.part("message").dataset.kind === "note") this.say("");
  }

  say(text, kind = "note") {
    const message = this.part("message");
    message.dataset.kind = kind;
    setText(message, text);
  }
}

/** @param {import("../common/types.js").Call<import("./types.js").EditorData>} call */
export function mount({ parentElement, data, setStateValue, signal }) {
  const root = parentElement.querySelector(".ed");
  // Streamlit calls this again on every run, and calls the clean-up only at the very end.
  root.editor ??= new Editor(root, data);
  root.editor.receive(data, (edit) => setStateValue("edit", edit));
  root.editor.attach(signal);
  return () => root.editor.front.plot.destroy();
}
