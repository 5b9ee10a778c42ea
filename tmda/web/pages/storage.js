// An invisible component: stores what Python gives it, and hands back what Python has not seen.

import { flagStored } from "../common/cookie.js";
import { DraftHistory } from "../editor/history.js";

/**
 * What `keep` in widgets/storage.py sends.
 * @typedef {object} Order
 * @property {string} key
 * @property {"text" | "tab" | "drafts"} kind
 * @property {any} value Null if Python has nothing to store.
 * @property {unknown} seen What Python was last handed.
 * @property {string | null} cookie
 * @property {boolean} waiting Whether Python needs an answer even if nothing is stored.
 */

/** @type {Map<string, string>} What this tab last wrote under each key. */
const written = new Map();

/**
 * Returns a text from an earlier visit or another tab, and leaves it until Python has merged it.
 * @param {Order} order
 */
function keepText({ key, kind, value, seen, cookie }) {
  const storage = kind === "tab" ? sessionStorage : localStorage;
  const stored = storage.getItem(key);
  if (stored && ![value, seen, written.get(key)].includes(stored)) return stored;
  if (value === null) return null;
  storage.setItem(key, value);
  written.set(key, value);
  if (cookie) flagStored(cookie);
  return null;
}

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
  let found = null;
  try {
    found = data.kind === "drafts" ? keepDraft(data) : keepText(data);
  } catch {
    // The browser forbids storage, or it is full. The value then lasts as long as the session.
  }
  if (found || data.waiting) setStateValue("answer", { found });
}
