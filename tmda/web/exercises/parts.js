// Finding the parts of screens.html.

import { el } from "../common/dom.js";

/**
 * @param {ParentNode} parent
 * @param {string} name
 */
export const part = (parent, name) =>
  /** @type {HTMLElement} */ (parent.querySelector(`[data-part="${name}"]`));

/** @param {string} html Python has escaped all users' text in it. */
export function elementFrom(html) {
  const template = el("template");
  template.innerHTML = html;
  return /** @type {HTMLElement} */ (document.adoptNode(template.content).firstElementChild);
}
