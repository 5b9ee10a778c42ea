// One task on screen: its fields, the check, and the verdict.

import { setText } from "../common/dom.js";
import { part } from "../common/html.js";
import { Fields } from "./fields.js";

/** @import { DrawingField } from "./drawing.js" */
/** @import { Page } from "./page.js" */
/** @import { Answer, Reply, Request } from "./types.js" */

export class TaskScreen {
  isOpen = true;

  /**
   * @param {Page} page
   * @param {HTMLElement} screen
   * @param {Reply} reply
   */
  constructor(page, screen, reply) {
    this.page = page;
    this.index = page.index;
    this.step = page.step;
    this.form = /** @type {HTMLElement} */ (screen.querySelector("form"));
    const entered = page.attempt.entered(this.index, this.step);
    const editor = part(screen, "editor");
    /** @type {DrawingField | undefined} */
    this.drawing = editor && page.host.DrawingField && new page.host.DrawingField(editor, entered, this);
    this.fields = this.drawing ?? new Fields(this.form, entered, (answer) => this.edited(answer));

    this.form.onsubmit = (event) => {
      event.preventDefault();
      if (page.sheet.givesFeedback) page.enqueue(() => this.check());
      else page.turnTo(this.index + 1);
    };
    part(screen, "back")?.addEventListener("click", () => page.turnTo(this.index, this.step - 1));
    if (!page.sheet.givesFeedback) {
      const isLast = this.index + 1 === page.sheet.worth.length;
      setText(part(this.form, "submit"), isLast ? "Go to Hand in" : "Next question");
    }
    this.showProblem(reply.problem);
    this.showVerdict(reply);
  }

  /** @param {Partial<Request>} [more] */
  ask(more) {
    return this.page.ask({ index: this.index, step: this.step, ...more });
  }

  /** @param {Answer} answer */
  edited(answer) {
    const { page, index, step } = this;
    if (page.sheet.givesFeedback) {
      page.attempt.draft(index, step, answer);
      page.keep();
      page.showBar();
      this.showProblem("");
      return;
    }
    page.attempt.give(index, step, answer);
    page.keep();
    page.enqueue(async () => {
      const { marks, problem } = await this.ask();
      page.attempt.marks = marks;
      page.showBar();
      this.showProblem(problem);
    });
  }

  /** An answer that cannot be read is not recorded. */
  async check() {
    if (!this.isOpen) return;
    const { page, index, step } = this;
    const answer = this.fields.read();
    const reply = await this.ask({ answers: page.attempt.answersWith(index, step, answer) });
    this.showProblem(reply.problem && `${reply.problem} This was not counted.`);
    if (reply.problem) return;
    page.attempt.give(index, step, answer);
    page.attempt.marks = reply.marks;
    page.keep();
    page.showBar();
    page.closePlayer();
    this.showVerdict(reply);
    if (!this.isOpen) part(this.form, "onward").focus();
  }

  /** @param {string} problem */
  showProblem(problem) {
    const note = part(this.form, "problem");
    setText(note, problem);
    note.hidden = !problem;
  }

  /** @param {Reply} reply */
  showVerdict({ verdict, marks }) {
    if (!verdict) return;
    const { page, form, index, step } = this;
    const { right, reason, answer, hint } = verdict;
    const { tasks, share } = marks[index];
    const box = Object.assign(part(form, "verdict"), { hidden: false });
    box.className = right ? "xs-right" : "xs-wrong";
    const wrong = tasks === 1 && share ? "◐ Partly right." : "✗ Not right.";
    setText(part(box, "judgement"), right ? "✓ Right." : wrong);
    setText(part(box, "reason"), reason);
    for (const [name, text] of Object.entries({ answer, hint })) {
      setText(part(box, name), text);
      part(box, name).parentElement?.toggleAttribute("hidden", right || !text);
    }

    // Only a drawing may be checked again.
    this.isOpen = Boolean(this.drawing) && !right;
    if (!this.isOpen) this.fields.lock();
    part(form, "submit").hidden = !this.isOpen;
    const [onward, isLast] = [part(form, "onward"), step + 1 === tasks];
    onward.classList.toggle("xs-primary", !this.isOpen);
    if (tasks === 1) {
      page.offerNextQuestion(onward);
    } else {
      const textContent = isLast ? "See how the run ends" : "Next step";
      Object.assign(onward, { textContent, hidden: false });
      onward.onclick = () => page.turnTo(index, step + 1);
    }
    // In the middle of a run, the player would show the steps to come.
    const see = part(form, "see");
    Object.assign(see, { hidden: right && !isLast, ariaExpanded: "false" });
    see.onclick = () =>
      page.enqueue(async () => {
        if (page.player) page.closePlayer();
        else page.openPlayer(await this.ask({ wantsRun: true }));
        see.ariaExpanded = String(Boolean(page.player));
      });
  }

  destroy() {
    this.drawing?.destroy();
  }
}
