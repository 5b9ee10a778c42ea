// A student's answers to a practice set, and what they score. The first answer to a task counts.

import { mark } from "./marking.js";

/** @import { Question, Verdict } from "./types.js" */

// Halves go to the even digit, as in the app.
const POINTS = new Intl.NumberFormat("en", { maximumFractionDigits: 2, roundingMode: "halfEven" });

export class Attempt {
  /**
   * @param {Question[]} questions
   * @param {unknown} [stored] Earlier `answers`, from the browser's storage, where anything may be.
   */
  constructor(questions, stored) {
    this.questions = questions;
    /** @type {string[][][]} For each question, the answers to its tasks so far. */
    this.answers = questions.map(() => []);
    /** @type {Verdict[][]} */
    this.verdicts = questions.map(() => []);
    questions.forEach((_, index) => {
      try {
        for (const answer of Object(stored)[index]) this.give(index, answer.map(String));
      } catch {
        // The question goes on after its last answer that can be read.
      }
    });
  }

  /**
   * Answers the question's next task. Throws, and records nothing, if the answer is unreadable.
   * @param {number} index
   * @param {string[]} answer
   */
  give(index, answer) {
    const { key } = this.questions[index].tasks[this.answers[index].length];
    this.verdicts[index].push(mark(key, answer));
    this.answers[index].push(answer);
  }

  /** @param {number} index */
  counts(index) {
    const verdicts = this.verdicts[index];
    const right = verdicts.filter((verdict) => verdict.right).length;
    return { right, given: verdicts.length, tasks: this.questions[index].tasks.length };
  }

  /**
   * The first unfinished question after `index`, or the number of questions if there is none.
   * @param {number} index
   */
  nextUnfinished(index) {
    const next = this.questions.findIndex(
      ({ tasks }, i) => i > index && this.answers[i].length < tasks.length,
    );
    return next < 0 ? this.questions.length : next;
  }

  /**
   * How a question went, as a sign and in words.
   * @param {number} index
   */
  outcome(index) {
    const { right, given, tasks } = this.counts(index);
    if (!given) return { sign: "", words: "not answered" };
    if (tasks === 1) return right ? { sign: "✓", words: "right" } : { sign: "✗", words: "wrong" };
    const words = `${right} of ${given} steps right`;
    if (given < tasks) return { sign: "…", words: `${words} so far, unfinished` };
    if (right === tasks) return { sign: "✓", words };
    return { sign: right ? "◐" : "✗", words };
  }

  /** As in "2.5 of 4". */
  get score() {
    let points = 0;
    for (const index of this.questions.keys()) {
      const { right, tasks } = this.counts(index);
      points += right / tasks;
    }
    // Nine places drop the error of adding binary fractions, which would tip a half either way.
    return `${POINTS.format(Number(points.toFixed(9)))} of ${this.questions.length}`;
  }
}
