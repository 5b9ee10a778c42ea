// What the player, a replay and a lesson's figures share: when they are drawn, and how they end.

import { forgetTextWidths } from "./text.js";

export class Redrawing {
  /** @type {import("./types.js").Theme | null} Null while it and the sizes have to be read again. */
  theme = null;
  request = 0;
  /** Aborted when the drawing is destroyed. */
  listening = new AbortController();
  /** A subclass has this observe the elements whose sizes it depends on. */
  sizes = new ResizeObserver(() => this.refresh());

  constructor() {
    document.fonts.addEventListener("loadingdone", forgetTextWidths);
    document.fonts.addEventListener("loadingdone", () => this.refresh(), this.listening);
  }

  /** Reads the sizes and the theme again before the next drawing. */
  refresh() {
    this.theme = null;
    this.redraw();
  }

  /** However often this is called within one frame, `draw` is called once. */
  redraw() {
    this.request ||= requestAnimationFrame(() => {
      this.request = 0;
      this.draw();
    });
  }

  draw() {}

  destroy() {
    cancelAnimationFrame(this.request);
    this.listening.abort();
    this.sizes.disconnect();
  }
}

/**
 * Sets `--height` to the room between the top of `root` and the bottom of the unscrolled window.
 * @param {HTMLElement} root
 */
export function fillWindow(root) {
  let scrolled = 0;
  for (let box = root.parentElement; box; box = box.parentElement) scrolled += box.scrollTop;
  const top = Math.round(root.getBoundingClientRect().top + scrolled);
  root.style.setProperty("--height", `calc(100dvh - ${top + 8}px)`);
}
