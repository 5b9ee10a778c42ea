// An invisible component: saves the page that Python has exported, set to open as the player stands.

import { shownPosition } from "../common/playhead.js";
import { saveLink } from "../panel/saving.js";
import { LINK_FIELDS } from "./layout.js";

const KEEP_ADDRESS_MS = 60_000;
let lastSaved = "";

/**
 * A new theme calls every component again, so `id` tells a new file from one that has been saved.
 * @param {import("../common/types.js").Call<{id: string, name: string, html: string}>} call
 */
export function mount({ data: { id, name, html } }) {
  if (id === lastSaved) return;
  lastSaved = id;
  const address = URL.createObjectURL(new Blob([withShownView(html)], { type: "text/html" }));
  saveLink(name, address);
  setTimeout(() => URL.revokeObjectURL(address), KEEP_ADDRESS_MS);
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
