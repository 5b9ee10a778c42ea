// @ts-nocheck
// The drafts that undo and redo move between, kept in the browser's storage.
//
// Each tab has its own copy in sessionStorage. A lasting history is also written to localStorage,
// which is where a new tab starts from.

import { flagStored } from "../common/cookie.js";

const MOST_STEPS = 200;
// Browsers allow about five million characters per site.
const MOST_CHARACTERS = 1_500_000;
const REMEMBERED_REVISIONS = 20;
const LAST_WRITE = "tmda.lastWrite";

export const newToken = () => Math.random().toString(36).slice(2);

function readStorage(storage, key) {
  try {
    const saved = JSON.parse(window[storage].getItem(key));
    return saved.steps[saved.position].draft && saved.revisions.length ? saved : null;
  } catch {
    return null; // Nothing is stored, it is damaged, or the browser forbids storage.
  }
}

// Python and JavaScript may order an object's keys differently.
export const fingerprint = (draft) =>
  JSON.stringify(draft, [
    ...["title", "description", "objectives", "nodes", "arcs", "source", "target"],
    ...["name", "x", "y", "zone", "tail", "head", "costs"],
  ]);

export class DraftHistory {
  /** Without a `key` it is not stored. A `cookie` tells the server of a lasting history. */
  constructor({ key = "", cookie = "", lasting = Boolean(cookie) }) {
    this.key = key;
    this.cookie = cookie;
    this.lasting = lasting;
    const saved =
      readStorage("sessionStorage", key) ?? (lasting && readStorage("localStorage", key));
    // A step is `given` if it came from Python, and `final` if it was drawn and then replaced.
    this.steps = saved?.steps ?? [];
    this.position = saved?.position ?? -1;
    this.revisions = saved?.revisions ?? [];
    this.stored = true;
  }

  get draft() {
    return this.steps[this.position]?.draft;
  }

  get canUndo() {
    return this.position > 0;
  }

  get canRedo() {
    return this.position < this.steps.length - 1;
  }

  get hasJustReplaced() {
    return this.steps[this.position].given && this.steps[this.position - 1]?.draft.nodes.length > 0;
  }

  push(draft) {
    // A graph that was replaced outlives the redo steps around it.
    const undone = this.steps.splice(this.position + 1).filter((step) => step.final);
    this.steps = [...undone, ...this.steps, { draft, stamp: newToken() }];
    this.position = this.steps.length - 1;
    this.save();
  }

  // Change the present draft without making a step of it.
  amend(draft) {
    this.steps[this.position] = { ...this.steps[this.position], draft, stamp: newToken() };
    this.save();
  }

  move(by) {
    this.position += by;
    this.save();
  }

  // Take a graph from Python, once per revision. Returns whether the draft changed.
  accept({ revision, draft }) {
    if (this.revisions.includes(revision) || (!revision && this.draft)) return false;
    this.revisions = [...this.revisions, revision].slice(-REMEMBERED_REVISIONS);
    if (this.draft && fingerprint(this.draft) === fingerprint(draft)) {
      this.save();
      return false;
    }
    for (const step of [this.steps[this.position], this.steps.at(-1)]) {
      if (step && !step.given) step.final = true;
    }
    this.push(draft);
    this.steps[this.position].given = true;
    this.save();
    return true;
  }

  save() {
    if (this.lasting) this.rescueOtherTab();
    this.trim();
    if (!this.key) return;
    const { steps, position, revisions } = this;
    try {
      const write = newToken();
      const text = JSON.stringify({ steps, position, revisions, write });
      sessionStorage.setItem(this.key, text);
      if (this.lasting) {
        localStorage.setItem(this.key, text);
        sessionStorage.setItem(LAST_WRITE, write);
        if (this.cookie) flagStored(this.cookie);
      }
      this.stored = true;
    } catch {
      this.stored = false;
    }
  }

  // What another tab drew is about to be overwritten, so it becomes the oldest steps here.
  rescueOtherTab() {
    const other = readStorage("localStorage", this.key);
    if (!other || other.write === sessionStorage.getItem(LAST_WRITE)) return;
    const known = new Set(this.steps.map((step) => step.stamp));
    const rescued = other.steps
      .filter((step, i) => step.final || (i === other.position && !step.given))
      .filter((step) => !known.has(step.stamp))
      .map((step) => ({ ...step, final: true }));
    this.steps.unshift(...rescued);
    this.position += rescued.length;
  }

  // Small edits are forgotten before whole graphs are.
  trim() {
    const size = (step) => (step.size ??= JSON.stringify(step.draft).length);
    let total = this.steps.reduce((sum, step) => sum + size(step), 0);
    while (this.position > 0 && (this.steps.length > MOST_STEPS || total > MOST_CHARACTERS)) {
      const oldest = this.steps.slice(0, this.position - 1).findIndex((step) => !step.final);
      total -= size(this.steps.splice(Math.max(oldest, 0), 1)[0]);
      this.position -= 1;
    }
  }
}
