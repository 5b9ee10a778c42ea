// Elements that hold the HTML of a lesson's texts.

import { el } from "../common/dom.js";

/**
 * Python writes `html` from the project's own lessons, so nothing in it comes from a user.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {import("../common/dom.js").Attributes} attributes
 * @param {string} html
 */
export function withHtml(tag, attributes, html) {
  return Object.assign(el(tag, attributes), { innerHTML: html });
}
