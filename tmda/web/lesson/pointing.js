// Makes the words of a lesson work its figure: a path or a cost lights up, and a step is gone to.

/** @import { Figure } from "./types.js" */

/**
 * A word is lit while it is pointed at or has the focus. A finger has no hover, so its tap lasts
 * until the next one.
 * @param {HTMLElement} root
 * @param {() => Figure | null} figureOf
 */
export function listenForPointing(root, figureOf) {
  /** @type {Element | null} */
  let lit = null;
  const light = (/** @type {EventTarget | null} */ target) => {
    const word = target instanceof Element ? target.closest("[data-lit]") : null;
    if (word === lit) return;
    lit?.classList.remove("ls-lit");
    word?.classList.add("ls-lit");
    lit = word;
    figureOf()?.light(JSON.parse(word?.getAttribute("data-lit") ?? "null"));
  };
  // Not "pointerover", which also comes when a click has scrolled the page under the pointer.
  root.addEventListener("pointermove", ({ pointerType, target }) => {
    if (pointerType !== "touch") light(target);
  });
  root.addEventListener("pointerleave", ({ pointerType }) => {
    if (pointerType !== "touch") light(null);
  });
  root.addEventListener("focusin", ({ target }) => light(target));
  root.addEventListener("click", (event) => {
    light(event.target);
    const word = /** @type {Element} */ (event.target).closest("[data-lit][tabindex], [data-step]");
    const step = word?.getAttribute("data-step");
    if (step) {
      event.preventDefault();
      figureOf()?.jump?.(Number(step));
    }
    // On a phone the figure lies beneath the text, and may be out of sight.
    const graph = root.querySelector('[data-view="graph"], .ls-graph');
    if (word) graph?.scrollIntoView({ block: "nearest" });
  });
}
