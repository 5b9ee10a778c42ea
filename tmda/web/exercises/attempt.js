// One student's answers to a set, and how the marker's marks are put in words.

/** @import { Stored } from "./stored.js" */
/** @import { Answer, AnswerFile, Mark, Sheet } from "./types.js" */

// Halves go to the even digit, as in Python.
const POINTS = new Intl.NumberFormat("en", {
  maximumFractionDigits: 2,
  roundingMode: "halfEven",
  useGrouping: false,
});

/** @type {(value: unknown) => any[]} */
const listOf = (value) => (Array.isArray(value) ? value : []);
/** @type {(answer: Answer) => boolean} */
const isBlank = (answer) => !answer.some((text) => text.trim());

export class Attempt {
  /** @type {Map<number, {step: number, answer: Answer}>} By question: entered, but not checked. */
  drafts = new Map();
  /** @type {Mark[]} What the marker said last. */
  marks = [];

  /**
   * @param {Sheet} sheet
   * @param {Partial<Stored>} [stored] From the browser's storage, where anything may be.
   */
  constructor(sheet, stored = {}) {
    this.sheet = sheet;
    this.student = String(stored.student ?? "");
    /** @type {Answer[][]} For each question, the answers to its tasks so far. */
    this.answers = sheet.worth.map((_, index) =>
      listOf(stored.answers?.[index]).map((answer) => listOf(answer).map(String)),
    );
    for (const [index, step, answer] of listOf(stored.drafts).map(listOf)) {
      if (Number.isInteger(step) && step >= 0 && step <= this.answers[index]?.length)
        this.draft(index, step, listOf(answer).map(String));
    }
  }

  /**
   * The answers, with `answer` in place of whatever that task had.
   * @param {number} index
   * @param {number} step
   * @param {Answer} answer
   */
  answersWith(index, step, answer) {
    return this.answers.with(index, this.answers[index].toSpliced(step, 1, answer));
  }

  /** @type {(index: number, step: number, answer: Answer) => void} A blank answer is none. */
  give(index, step, answer) {
    this.answers[index].splice(step, 1, ...(isBlank(answer) ? [] : [answer]));
    this.drafts.delete(index);
  }

  /** @type {(index: number, step: number, answer: Answer) => void} */
  draft(index, step, answer) {
    const isNew = !isBlank(answer) && String(answer) !== String(this.answers[index][step]);
    if (isNew) this.drafts.set(index, { step, answer });
    else this.drafts.delete(index);
  }

  /**
   * What a task's fields hold: the draft, or else the answer that was given.
   * @type {(index: number, step: number) => Answer}
   */
  entered(index, step) {
    const draft = this.drafts.get(index);
    return draft?.step === step ? draft.answer : (this.answers[index][step] ?? []);
  }

  /** @returns {Stored} */
  toStored() {
    const { student, answers } = this;
    /** @type {Stored["drafts"]} */
    const drafts = [...this.drafts].map(([index, { step, answer }]) => [index, step, answer]);
    const score = this.marks.some((mark) => mark.given) ? this.score : undefined;
    return { ...this.sheet.blank, student, answers, drafts, score };
  }

  /**
   * What is handed in. An answer that was never checked counts as it stands.
   * @returns {AnswerFile}
   */
  toFile() {
    const { student, sheet } = this;
    const answers = this.answers.map((given, index) => {
      const draft = this.drafts.get(index);
      return draft ? given.toSpliced(draft.step, 1, draft.answer) : given;
    });
    const id = Object.hasOwn(sheet.identified, student) ? sheet.identified[student] : {};
    return { ...sheet.blank, student, ...id, answers };
  }

  /**
   * The first unfinished question after `index`, or the number of questions if there is none.
   * @param {number} index
   */
  nextUnfinished(index) {
    const next = this.marks.findIndex(({ given, tasks }, i) => i > index && given < tasks);
    return next < 0 ? this.marks.length : next;
  }

  /**
   * How a question went, as a sign and in words.
   * @param {number} index
   */
  outcome(index) {
    const { given, right, unreadable, tasks, share } = this.marks[index];
    if (this.drafts.has(index)) return { sign: "✎", words: "entered, but not yet marked" };
    if (unreadable) return { sign: "?", words: "a field is empty or cannot be read" };
    if (!given) return { sign: "", words: "not answered" };
    if (!this.sheet.givesFeedback) return { sign: "●", words: "answered" };
    const sign = share === 1 ? "✓" : share ? "◐" : "✗";
    if (tasks === 1) return { sign, words: right ? "right" : share ? "partly right" : "wrong" };
    const words = `${right} of ${given} steps right`;
    return given < tasks ? { sign: "…", words: `${words} so far, unfinished` } : { sign, words };
  }

  /** As in "2.5 of 4". */
  get score() {
    const { worth } = this.sheet;
    const earned = this.marks.map(({ share }, index) => share * worth[index]);
    return `${sumText(earned)} of ${sumText(worth)}`;
  }
}

/**
 * Nine places drop the error of adding binary fractions, which would tip a half either way.
 * @param {number[]} points
 */
const sumText = (points) => POINTS.format(Number(points.reduce((a, b) => a + b, 0).toFixed(9)));
