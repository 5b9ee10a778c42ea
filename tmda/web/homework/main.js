// The homework file: keeps the answers in the browser, and saves them as an answer file.

import { el, setText } from "../common/dom.js";
import { fillIn, readEntry, stateOf } from "./answers.js";

/**
 * What export.py sends.
 * @typedef {object} Homework
 * @property {{set: {seed: number, variants: boolean}}} blank An answer file with no answers.
 * @property {[string, string][]} ids Each name on the class list that has an id, and that id.
 * @property {number} versionWithId The format version of an answer file that holds an id.
 * @property {string} storageKey
 */

/**
 * What the browser keeps: the name, and the answers to each variant that was opened here.
 * @typedef {{student?: unknown, answers?: Record<string, unknown[]>}} Kept
 */

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

class HomeworkPage {
  /** @param {Homework} homework */
  constructor({ blank, ids, versionWithId, storageKey }) {
    this.blank = blank;
    this.ids = new Map(ids);
    this.versionWithId = versionWithId;
    this.storageKey = storageKey;
    this.name = /** @type {HTMLInputElement | HTMLSelectElement} */ (byId("student"));
    this.templates = [...document.querySelectorAll("template")];
    /** @type {Kept} */
    this.kept = {};
  }

  get questions() {
    return [...byId("questions").children];
  }

  get variant() {
    return `for ${this.blank.set.variants ? this.name.value : "all"}`;
  }

  restore() {
    try {
      this.kept = Object(JSON.parse(localStorage.getItem(this.storageKey) ?? "{}"));
    } catch {
      // The browser forbids storage, or has something else there. `keep` warns if it must.
    }
    // A student's own file has only their name, whoever used this browser last.
    if (!this.blank.set.variants || this.templates.length) {
      this.name.value = String(this.kept.student ?? "");
      if (!this.name.value) this.name.value = ""; // or a list without that name shows nothing
    }
    this.showQuestions();
  }

  showQuestions() {
    if (this.templates.length) {
      const own = this.templates.find((template) => template.dataset.student === this.name.value);
      byId("questions").replaceChildren(own?.content.cloneNode(true) ?? "");
    }
    const entries = this.kept.answers?.[this.variant];
    this.questions.forEach((question, i) => fillIn(question, entries?.[i]));
    byId("hand-in").hidden = !this.questions.length;
    this.showProgress();
  }

  keep() {
    const answers = { ...this.kept.answers, [this.variant]: this.questions.map(readEntry) };
    this.kept = { student: this.name.value, answers };
    try {
      localStorage.setItem(this.storageKey, JSON.stringify(this.kept));
    } catch {
      byId("no-storage").hidden = false;
    }
    this.showProgress();
  }

  showProgress() {
    const states = this.questions.map(stateOf);
    /** @type {(state: string, words: string) => string} */
    const sentence = (state, words) => {
      const numbers = states.flatMap((own, i) => (own === state ? [i + 1] : []));
      const noun = numbers.length > 1 ? "questions" : "question";
      return numbers.length ? `${words} ${noun} ${numbers.join(", ")}. ` : "";
    };
    const left =
      sentence("open", "You have not answered") +
      sentence("doubtful", "A field is empty, or may be typed in a way that cannot be read, in");
    setText(byId("progress"), left || "You have answered every question.");
    /** @type {HTMLTextAreaElement} */ (byId("as-text")).value = this.fileText();
  }

  fileText() {
    const student = this.name.value.trim().replace(/\s+/g, " ");
    const id = this.ids.get(this.name.value);
    const withId = id ? { format_version: this.versionWithId, student_id: id } : {};
    const file = { ...this.blank, student, ...withId, answers: this.questions.map(readEntry) };
    return `${JSON.stringify(file)}\n`;
  }

  save() {
    const words = this.name.value.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
    if (!this.name.value.trim()) {
      this.name.setCustomValidity("Give your name first, and then save again.");
      this.name.reportValidity();
      return;
    }
    const download = `answers-${words.join("-").slice(0, 40)}-${this.blank.set.seed}.json`;
    const href = URL.createObjectURL(new Blob([this.fileText()], { type: "application/json" }));
    el("a", { href, download }).click();
    setText(byId("saved"), `Look for ${download} in your downloads, and hand in that file.`);
  }

  startOver() {
    if (!confirm("Erase your name and your answers from this browser?")) return;
    this.questions.forEach((question) => fillIn(question, []));
    this.keep();
    if (this.blank.set.variants && !this.templates.length) return;
    this.name.value = "";
    this.showQuestions();
    this.keep();
  }

  /** @param {Event} event */
  edited({ target }) {
    this.name.setCustomValidity("");
    if (target === this.name && this.templates.length) this.showQuestions();
    this.keep();
    const saved = byId("saved");
    if (saved.textContent) setText(saved, "You have changed something since. Save again.");
  }
}

/**
 * @param {HTMLElement} main
 * @param {Homework} homework
 */
export function start(main, homework) {
  const page = new HomeworkPage(homework);
  byId("no-script").remove();
  page.restore();
  page.keep();
  main.addEventListener("input", (event) => page.edited(event));
  byId("save").addEventListener("click", () => page.save());
  byId("start-over").addEventListener("click", () => page.startOver());
  // Otherwise a second tab with this file would overwrite what was answered in the first.
  addEventListener("storage", ({ key }) => key === homework.storageKey && page.restore());
}
