// Starts a set in a Streamlit page, with the server as its marker.

import { part, withHtml } from "../common/html.js";
import { DrawingField } from "./drawing.js";
import { Page } from "./page.js";
import { askServer } from "./server_marker.js";

/**
 * What set_view.py sends.
 * @typedef {object} Data
 * @property {string} link The set's.
 * @property {import("./types.js").Sheet} sheet
 * @property {string} frame
 * @property {string} wayOut The label of the button that leaves the set.
 */

/** @type {WeakMap<HTMLElement, {link: string, page: Page}>} */
const shown = new WeakMap();

/** @param {import("../common/types.js").Call<Data>} call */
export function mount({ parentElement, data, setTriggerValue }) {
  const { link, sheet, frame, wayOut } = data;
  let { link: linkBefore, page } = shown.get(parentElement) ?? {};
  if (page?.root.isConnected && linkBefore === link) {
    page.refresh();
  } else {
    page?.destroy();
    const root = parentElement.appendChild(withHtml("div", {}, frame));
    page = new Page(root, sheet, { marker: (request) => askServer(link, request), DrawingField });
    shown.set(parentElement, { link, page });
  }
  const onclick = () => setTriggerValue("leave", true);
  Object.assign(part(page.root, "leave"), { textContent: `← ${wayOut}`, hidden: false, onclick });
  return () => page.destroy();
}
