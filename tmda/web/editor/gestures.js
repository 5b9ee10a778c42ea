// @ts-nocheck
// Turns mouse, pen and touch on the canvas into changes.
//
// A dragged node moves, unless it is dropped on another: then it springs back and an arc joins
// them. So no mode has to be chosen first. A drag from a node's rim always draws an arc.

import { clamp } from "../common/numbers.js";
import { clearance } from "../graph/shapes.js";
import { apart } from "./viewport.js";

const SLOP = { mouse: 4, pen: 6, touch: 10 };

export class Gestures {
  pointers = new Map();
  press = null;

  constructor(editor) {
    this.editor = editor;
    this.canvas = editor.canvas;
    const listen = (type, handle) =>
      this.canvas.element.addEventListener(type, handle, { passive: false });
    listen("pointerdown", (event) => this.down(event));
    listen("pointermove", (event) => this.move(event));
    listen("pointerup", (event) => this.up(event));
    listen("pointercancel", (event) => {
      this.pointers.delete(event.pointerId);
      this.cancel();
    });
    listen("pointerleave", () => this.canvas.mark("ed-hover", {}));
    listen("dblclick", () => editor.selection?.node !== undefined && editor.popup.focus());
    // The click that follows a tap would take the focus from the popup that the tap opened.
    listen("touchend", (event) => event.cancelable && event.preventDefault());
    listen("wheel", (event) => {
      if (!event.ctrlKey && !event.metaKey) return; // The wheel alone scrolls the page.
      event.preventDefault();
      editor.zoom(Math.exp(-Math.max(-25, Math.min(event.deltaY, 25)) / 100), this.pixel(event));
    });
  }

  pixel(event) {
    const { left, top } = this.canvas.element.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  }

  /** What lies under the pointer: a node, a node's rim, an arc, or nothing. */
  hit(event) {
    const pixel = this.pixel(event);
    const node = this.canvas.nodeAt(pixel, 2);
    if (node !== null) return { node };
    const arc = event.target.closest("[data-arc]");
    if (arc?.matches(".gr-label")) return { arc: Number(arc.dataset.arc) };
    const near = this.canvas.nodeAt(pixel, this.canvas.rimWidth);
    // A finger cannot hover to see the rim, so it gets one only on the selected node.
    if (near !== null)
      return {
        node: near,
        rim: event.pointerType !== "touch" || this.editor.selection?.node === near,
      };
    return arc ? { arc: Number(arc.dataset.arc) } : {};
  }

  down(event) {
    if (event.button) return;
    event.preventDefault();
    const pixel = this.pixel(event);
    const press = {
      ...this.hit(event),
      start: pixel,
      hadSelection: Boolean(this.editor.selection),
    };
    this.editor.dismissNote();
    this.canvas.element.focus({ preventScroll: true }); // which commits what was being typed
    this.canvas.element.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, pixel);
    if (this.pointers.size > 1) this.cancel();
    else this.press = { ...press, origin: this.canvas.shapes[press.node] };
  }

  move(event) {
    const [pixel, last] = [this.pixel(event), this.pointers.get(event.pointerId)];
    if (!last) return this.hover(event);
    this.pointers.set(event.pointerId, pixel);
    if (this.pointers.size === 2) return this.pinch(event.pointerId, last, pixel);
    const { press } = this;
    if (!press || (!press.dragging && apart(pixel, press.start) < (SLOP[event.pointerType] ?? 4)))
      return;
    if (!press.dragging) this.editor.select(null);
    press.dragging = true;
    if (press.node === undefined)
      this.canvas.slide(pixel.x - press.start.x, pixel.y - press.start.y);
    else this.dragNode(press, pixel);
  }

  hover(event) {
    const { node, rim, arc } = this.hit(event);
    this.canvas.mark("ed-hover", { nodes: [node], arcs: [arc] });
    this.canvas.element.style.cursor = node === undefined ? "" : rim ? "crosshair" : "grab";
  }

  pinch(moved, last, pixel) {
    const [, still] = [...this.pointers].find(([id]) => id !== moved);
    this.canvas.view.pan((pixel.x - last.x) / 2, (pixel.y - last.y) / 2);
    const middle = { x: (pixel.x + still.x) / 2, y: (pixel.y + still.y) / 2 };
    this.editor.zoom(apart(pixel, still) / apart(last, still) || 1, middle);
  }

  dragNode(press, pixel) {
    const { canvas, editor } = this;
    const fromHome = clearance([pixel.x, pixel.y], press.origin);
    press.hasLeft ||= fromHome > 2 * canvas.rimWidth;
    press.head = canvas.nodeAt(pixel, canvas.rimWidth / 2, press.node);
    if (press.rim && press.hasLeft && fromHome < canvas.rimWidth) press.head ??= press.node;

    const { width, height } = canvas.view;
    const grip = press.rim
      ? { x: 0, y: 0 }
      : { x: press.origin.x - press.start.x, y: press.origin.y - press.start.y };
    const within = (value, most) => clamp(value, 8, most - 8);
    const spot = { x: within(pixel.x + grip.x, width), y: within(pixel.y + grip.y, height) };
    press.point = canvas.view.snapped(spot, editor.draft.nodes.toSpliced(press.node, 1));

    canvas.mark("ed-hover", { nodes: [press.head] });
    if (press.rim || press.head !== null) {
      canvas.draw(editor.draft, { inMotion: true });
      canvas.showPreview(press.node, press.head, pixel);
      editor.hint(
        press.head === null
          ? "Drop on a node for an arc, or on empty space for a new node too."
          : "Let go to add this arc.",
      );
    } else {
      const moved = { ...editor.draft.nodes[press.node], ...press.point };
      canvas.draw(
        { ...editor.draft, nodes: editor.draft.nodes.with(press.node, moved) },
        { inMotion: true },
      );
      canvas.showGhost(press.origin);
      editor.hint("Drop on another node to add an arc, or on empty space to move.");
    }
  }

  up(event) {
    const [press, pixel] = [this.press, this.pixel(event)];
    this.pointers.delete(event.pointerId);
    if (!press) return;
    this.cancel();
    if (!press.dragging) this.click(press);
    else if (press.node !== undefined) this.drop(press);
    else this.editor.pan(pixel.x - press.start.x, pixel.y - press.start.y);
  }

  cancel() {
    const wasDragging = this.press?.dragging;
    this.press = null;
    this.canvas.clearPreview();
    this.canvas.mark("ed-hover", {});
    if (wasDragging) this.editor.redraw();
  }

  click({ node, arc, start, hadSelection }) {
    const { editor } = this;
    if (node !== undefined) editor.select({ node });
    else if (arc !== undefined) editor.editCosts(arc);
    else if (hadSelection) editor.select(null);
    else
      editor.changeByHand((change) =>
        change.placeNode(this.canvas.view.snapped(start, editor.draft.nodes)),
      );
  }

  drop({ node, rim, head, point, hasLeft }) {
    const { editor } = this;
    if (!rim && head === null) editor.changeByHand((change) => change.moveNode(node, point));
    else if (head !== null || hasLeft)
      editor.drawArc(node, (change) => head ?? change.placeNode(point));
  }
}
