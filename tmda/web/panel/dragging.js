// Dragging a box over a panel with the mouse, to zoom in on it. A finger scrolls the page instead.

import { el } from "../common/dom.js";

// A shorter drag is a click.
const SHORTEST_DRAG = 8;

/**
 * @param {HTMLElement} body
 * @param {(box: {left: number, top: number, width: number, height: number}) => void} onBox
 */
export function listenForBoxes(body, onBox) {
  const band = body.appendChild(el("div", { class: "tp-band", hidden: true }));
  body.onpointerdown = (start) => {
    if (start.pointerType === "touch" || start.button) return;
    const corner = body.getBoundingClientRect();
    const dragging = new AbortController();
    const boxTo = (/** @type {PointerEvent} */ { x, y }) => ({
      left: Math.min(x, start.x) - corner.x,
      top: Math.min(y, start.y) - corner.y,
      width: Math.abs(x - start.x),
      height: Math.abs(y - start.y),
    });
    const move = (/** @type {PointerEvent} */ event) => {
      const box = boxTo(event);
      band.hidden = Math.min(box.width, box.height) < SHORTEST_DRAG;
      if (!band.hidden) body.setPointerCapture(event.pointerId);
      for (const [side, value] of Object.entries(box)) band.style.setProperty(side, `${value}px`);
    };
    const end = (/** @type {PointerEvent} */ event) => {
      dragging.abort();
      if (band.hidden) return;
      band.hidden = true;
      onBox(boxTo(event));
    };
    addEventListener("pointermove", move, dragging);
    addEventListener("pointerup", end, dragging);
  };
}
