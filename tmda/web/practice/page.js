// A practice page: the row of questions, one screen of screens.html at a time, and the player.

import { el, setAttributes, setText } from "../common/dom.js";
import { UnreadableError } from "../common/vectors.js";
import { fillIn, readEntry } from "../homework/answers.js";
import { Player } from "../player/player.js";
import { Attempt } from "./attempt.js";
import { readStored, store } from "./stored.js";

/** @import { Practice, Verdict } from "./types.js" */

const PLAYER_HEIGHT = 560;

/**
 * @param {ParentNode} parent
 * @param {string} name
 */
const part = (parent, name) =>
  /** @type {HTMLElement} */ (parent.querySelector(`[data-part="${name}"]`));

/** @param {string} html Python has escaped all users' text in it. */
function screenFrom(html) {
  const template = el("template");
  template.innerHTML = html;
  return /** @type {HTMLElement} */ (template.content.firstElementChild);
}

class PracticePage {
  /** The question on screen. One past the last is the summary. */
  index = 0;
  /** The task on screen. One past the last of a whole run is its ending. */
  step = 0;
  /** @type {Map<string, string[][]>} What was entered but not checked, by question and step. */
  drafts = new Map();
  /** @type {Player | null} */
  player = null;

  /**
   * @param {HTMLElement} root
   * @param {Practice} practice
   */
  constructor(root, practice) {
    this.root = root;
    this.practice = practice;
    this.questions = practice.questions;
    this.attempt = this.storedAttempt();
    this.bar = /** @type {HTMLElement} */ (root.querySelector("nav"));
    this.bar.hidden = false;
    [...this.bar.children].forEach((button, i) => {
      button.addEventListener("click", () => this.turnTo(i));
    });
    this.show(this.attempt.nextUnfinished(-1));
  }

  storedAttempt() {
    return new Attempt(this.questions, readStored(this.practice.storageKey).answers);
  }

  keep() {
    part(this.root, "no-storage").hidden = store(this.practice.storageKey, this.attempt);
  }

  /**
   * A move by the student, which takes the focus to the new screen.
   * @param {number} index
   * @param {number} [step]
   */
  turnTo(index, step) {
    this.show(index, step);
    const screen = part(this.root, "screen");
    if (screen.getBoundingClientRect().top < 0) screen.scrollIntoView();
    screen.querySelector("h2")?.focus({ preventScroll: true });
  }

  /**
   * @param {number} index
   * @param {number} [step] If not given, the first that is unanswered, or else a run's ending.
   */
  show(index, step) {
    const question = this.questions[index];
    const answered = question?.ending ? this.attempt.answers[index].length : 0;
    this.index = index;
    this.step = Math.min(step ?? answered, answered);
    this.closePlayer();
    let screen;
    if (!question) screen = this.summaryScreen();
    else if (this.step < question.tasks.length) screen = this.taskScreen();
    else screen = this.endingScreen();
    part(this.root, "screen").replaceChildren(screen);
    this.showBar();
  }

  showBar() {
    [...this.bar.children].forEach((button, i) => {
      setAttributes(button, { "aria-current": i === this.index && "step" });
      if (i === this.questions.length) return setText(button, `Score: ${this.attempt.score}`);
      const { sign, words } = this.attempt.outcome(i);
      setText(button, `${i + 1} ${sign}`.trim());
      setAttributes(button, { "aria-label": `Question ${i + 1}, ${words}` });
    });
  }

  taskScreen() {
    const { index, step } = this;
    const form = screenFrom(this.questions[index].tasks[step].html);
    const given = this.attempt.answers[index][step];
    fillIn(form, given ? [given] : this.drafts.get(`${index} ${step}`));
    if (given) this.showVerdict(form, this.attempt.verdicts[index][step]);
    form.addEventListener("input", () => this.drafts.set(`${index} ${step}`, readEntry(form)));
    form.addEventListener("keydown", (event) => goToEmptyField(form, event));
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      if (!this.attempt.answers[index][step]) this.check(form);
    });
    part(form, "back")?.addEventListener("click", () => this.turnTo(index, step - 1));
    return form;
  }

  /** @param {HTMLElement} form */
  check(form) {
    try {
      this.attempt.give(this.index, readEntry(form)[0] ?? []);
    } catch (error) {
      if (!(error instanceof UnreadableError)) throw error;
      setText(part(form, "problem"), error.message);
      part(form, "unreadable").hidden = false;
      return;
    }
    this.keep();
    this.showBar();
    this.showVerdict(form, this.attempt.verdicts[this.index][this.step]);
    part(form, "onward").focus();
  }

  /**
   * @param {HTMLElement} form
   * @param {Verdict} verdict
   */
  showVerdict(form, { right, reason, hint, step }) {
    const { tasks, ending } = this.questions[this.index];
    const isLast = this.step === tasks.length - 1;
    for (const field of form.querySelectorAll("input")) field.disabled = true;
    part(form, "unreadable").hidden = part(form, "check").hidden = true;
    const box = part(form, right ? "right" : "wrong");
    setText(part(box, "reason"), reason);
    setText(part(form, "hint"), hint);
    box.hidden = false;

    if (ending) {
      const label = isLast ? "See how the run ends" : "Next step";
      offerOnward(form, label, () => this.turnTo(this.index, this.step + 1));
    } else {
      this.offerNextQuestion(form);
    }
    // In the middle of a run, the player would show the steps to come.
    const see = part(form, "see");
    see.hidden = right && !isLast;
    see.onclick = () => {
      if (this.player) this.closePlayer();
      else this.openPlayer(step);
      see.ariaExpanded = String(Boolean(this.player));
    };
  }

  /** @param {HTMLElement} screen */
  offerNextQuestion(screen) {
    const next = this.attempt.nextUnfinished(this.index);
    const label = next < this.questions.length ? "Next question" : "See your score";
    offerOnward(screen, label, () => this.turnTo(next));
  }

  endingScreen() {
    const screen = screenFrom(this.questions[this.index].ending ?? "");
    setText(part(screen, "outcome"), this.attempt.outcome(this.index).words);
    this.offerNextQuestion(screen);
    part(screen, "back").onclick = () => this.turnTo(this.index, 0);
    return screen;
  }

  summaryScreen() {
    const screen = screenFrom(part(this.root, "summary").innerHTML);
    setText(screen.children[0], `You scored ${this.attempt.score}`);
    screen.querySelectorAll("li b").forEach((result, i) => {
      const { sign, words } = this.attempt.outcome(i);
      setText(result, `${words} ${sign}`.trim());
    });
    part(screen, "start-over").onclick = () => {
      if (!confirm("Erase your answers to this set?")) return;
      this.attempt = new Attempt(this.questions);
      this.drafts.clear();
      this.keep();
      this.turnTo(0);
    };
    return screen;
  }

  /** @param {number} step */
  openPlayer(step) {
    const { runs, views } = this.practice;
    const run = runs[this.questions[this.index].run];
    const options = { runs: [run], views, step, height: PLAYER_HEIGHT };
    this.player = new Player(part(this.root, "player"), options);
    this.player.root.focus({ preventScroll: true });
    part(this.root, "player").scrollIntoView({ block: "nearest" });
  }

  closePlayer() {
    this.player?.destroy();
    this.player = null;
  }
}

/**
 * @param {HTMLElement} screen
 * @param {string} label
 * @param {() => void} onclick
 */
function offerOnward(screen, label, onclick) {
  Object.assign(part(screen, "onward"), { textContent: label, hidden: false, onclick });
}

/**
 * Enter checks the answer only once no other field is empty.
 * @param {HTMLElement} form
 * @param {KeyboardEvent} event
 */
function goToEmptyField(form, event) {
  if (event.key !== "Enter" || !(event.target instanceof HTMLInputElement)) return;
  const fields = [...form.querySelectorAll("input")].filter((field) => field.type === "text");
  const empty = fields.find((field) => field !== event.target && !field.value.trim());
  if (!empty) return;
  event.preventDefault();
  empty.focus();
}

/**
 * @param {HTMLElement} main
 * @param {Practice} practice
 */
export function start(main, practice) {
  const page = new PracticePage(main, practice);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
    page.player?.refresh();
  });
  // Otherwise a second tab with this set would overwrite what was answered in the first.
  addEventListener("storage", ({ key }) => {
    if (key !== practice.storageKey) return;
    page.attempt = page.storedAttempt();
    page.show(page.index, page.step);
  });
}
