// An invisible component: stores the drawing that Python gives it, or hands back the stored one.

import { tryStorage } from "../common/storage.js";
import { DraftHistory } from "../editor/history.js";

/**
 * What `_keep_in_browser` in widgets/workspace.py sends.
 * @typedef {object} Order
 * @property {string} key
 * @property {any} value Null if Python has nothing to store.
 * @property {unknown} seen What Python was last handed.
 * @property {string} cookie
 * @property {boolean} waiting Whether Python needs an answer even if nothing is stored.
 */

/**
 * The history itself rescues what another tab drew, so Python needs it only when it has no graph.
 * @param {Order} order
 */
function keepDraft({ key, value, seen, cookie }) {
  const drafts = new DraftHistory({ key, cookie });
  if (value) drafts.accept(value);
  if (value || seen || !drafts.draft) return null;
  drafts.save(); // From now on this tab has its own copy.
  return { draft: drafts.draft, revision: drafts.revisions.at(-1) };
}

/** @param {import("../common/types.js").Call<Order>} call */
export function mount({ data, setStateValue }) {
  // If the browser stores nothing, the value lasts as long as the session.
  const found = tryStorage(() => keepDraft(data)) ?? null;
  if (found || data.waiting) setStateValue("answer", { found });
}
