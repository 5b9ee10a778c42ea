// Elements whose HTML comes from Python, which has escaped all users' text in it.

import { el } from "./dom.js";

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {import("./dom.js").Attributes} attributes
 * @param {string} html
 */
export function withHtml(tag, attributes, html) {
  return Object.assign(el(tag, attributes), { innerHTML: html });
}

/**
 * @param {ParentNode} parent
 * @param {string} name That of its `data-part` in a template.
 */
export const part = (parent, name) =>
  /** @type {HTMLElement} */ (parent.querySelector(`[data-part="${name}"]`));
