// An invisible component: saves the file that widgets/download.py has made, and says when it has.

import { saveLink } from "../panel/saving.js";

/** @typedef {import("../common/types.js").Call<{id: string, name: string, path: string}>} Call */

const KEEP_ADDRESS_MS = 60_000;
/** @type {Set<string>} Each run calls the component again, until Python has heard of the saving. */
const begun = new Set();

/**
 * @param {Call} call
 * @param {(file: Blob) => Promise<Blob>} [change] Gives the file to save in place of Python's.
 */
export async function saveFile({ data: { id, name, path }, setStateValue }, change) {
  if (begun.has(id)) return;
  begun.add(id);
  // The app may be served under a path, which Streamlit's own script gives away.
  const script = /** @type {HTMLScriptElement} */ (document.querySelector('[src*="static/js/"]'));
  const response = await fetch(new URL(`../..${path}`, script.src)).catch(() => null);
  const file = response?.ok && (await response.blob().catch(() => null));
  if (file) {
    const address = URL.createObjectURL(change ? await change(file) : file);
    saveLink(name, address);
    setTimeout(() => URL.revokeObjectURL(address), KEEP_ADDRESS_MS);
  } else {
    alert(`${name} did not arrive from the server. Press the button again.`);
  }
  setStateValue("saved", true);
}

/** @param {Call} call */
export function mount(call) {
  saveFile(call);
}
