// What the site's pages share around a player or the editor.

import { el } from "../common/dom.js";

export { part } from "../exercises/parts.js";

/** Where the student's drawing is stored. No server has to be told of it, so it has no cookie. */
export const DRAWING = { key: "tmda.site.graph.1", lasting: true };

/**
 * A button that opens a card, which a click elsewhere or Esc closes.
 * @param {string} label
 * @param {HTMLElement[]} content
 */
export function menu(label, ...content) {
  return el("details", { class: "site-menu" }, el("summary", {}, label), el("div", {}, ...content));
}

/** @param {EventTarget | null} kept A menu that holds this stays open. */
function closeMenus(kept) {
  for (const open of document.querySelectorAll(".site-menu[open]"))
    if (!open.contains(/** @type {Node | null} */ (kept))) open.removeAttribute("open");
}

addEventListener("pointerdown", ({ target }) => closeMenus(target));
addEventListener("keydown", ({ key }) => key === "Escape" && closeMenus(null));
