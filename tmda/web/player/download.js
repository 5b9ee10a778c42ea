// An invisible component: saves the page that Python has exported, set to open as the player stands.

import { shownPosition } from "../common/playhead.js";
import { saveFile } from "../pages/download.js";
import { LINK_FIELDS } from "./layout.js";

/** @param {import("../pages/download.js").Call} call */
export function mount(call) {
  saveFile(call, async (file) => new Blob([withShownView(await file.text())]));
}

/**
 * Fills in the empty `view` of the page's data. The title cannot match, as its quotes are escaped.
 * @param {string} html
 */
function withShownView(html) {
  const fields = [...new URLSearchParams(location.search)];
  const layout = Object.fromEntries(fields.filter(([name]) => LINK_FIELDS.includes(name)));
  const view = JSON.stringify({ ...layout, step: String(shownPosition()) });
  return html.replace('"view":{}', () => `"view":${view.replaceAll("<", "\\u003c")}`);
}
