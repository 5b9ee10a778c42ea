// An invisible component: saves the page that Python has exported, set to open as the player stands.

import { saveFile } from "../pages/download.js";
import { shownPlayer } from "./component.js";

/** @param {import("../pages/download.js").Call} call */
export function mount(call) {
  saveFile(call, async (file) => new Blob([withShownView(await file.text())]));
}

/**
 * Fills in the empty `view` of the page's data. The title cannot match, as its quotes are escaped.
 * @param {string} html
 */
function withShownView(html) {
  const player = shownPlayer();
  if (!player) return html;
  const { layout, position } = player;
  const fields = Object.fromEntries(layout.write(new URLSearchParams()));
  const view = JSON.stringify({ ...fields, step: String(position), usual: String(layout.usual) });
  return html.replace('"view":{}', () => `"view":${view.replaceAll("<", "\\u003c")}`);
}
