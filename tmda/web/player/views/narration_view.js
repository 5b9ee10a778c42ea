// The step's sentence. Its box is as high as the run's longest sentence needs, so nothing moves.

import { el, setText } from "../../common/dom.js";
import { REJECTIONS } from "../tape.js";
import { withTerms, withVectors } from "./terms.js";

/** @import { Tape } from "../tape.js" */

// A long sentence is set smaller, so that it does not take the panels' room in every other step.
const SHARES = [1, 0.92, 0.84];

export class NarrationView {
  /** @param {Tape} tape */
  constructor(tape) {
    this.tape = tape;
    this.phase = el("span", { class: "tp-phase" });
    this.text = el("p", { "data-testid": "narration", role: "status", "aria-live": "polite" });
    this.element = el("div", { class: "tp-narration" }, this.phase, this.text);
  }

  show() {
    const { tape } = this;
    const { step, run } = tape;
    let phase = step.iteration ? `Iteration ${step.iteration}` : "Search";
    if (tape.preprocessing) phase = tape.position ? "Preprocessing" : "Start";
    if (["Finished", "MergedAway"].includes(step.kind)) phase = "Result";
    else if (run.bidirectional && tape.position)
      phase += step.side ? "\n← backward" : "\nforward →";
    setText(this.phase, phase);
    if (this.text.textContent !== step.text)
      this.text.replaceChildren(...withTerms(step.text, run));
    this.element.style.setProperty("--verdict", `var(--tmda-${verdictOf(tape)})`);
  }

  /** Takes the largest type that fits. Should none fit, the box grows. */
  draw() {
    const { element, text } = this;
    const reserved = parseFloat(getComputedStyle(element).minHeight);
    for (const share of SHARES) {
      text.style.setProperty("--share", String(share));
      if (element.offsetHeight <= reserved + 1) break;
    }
  }

  /** The height that the longest sentences need in the smallest type. */
  reserve() {
    const { run, searchStart } = this.tape;
    const parts = [run.steps.slice(0, searchStart), run.steps.slice(searchStart)];
    const copies = parts.flatMap((steps, part) =>
      steps
        .map((step) => step.text)
        .sort((a, b) => b.length - a.length)
        .slice(0, 3)
        .map((text) => this.copyWith(text, part === 0)),
    );
    const style = `position: fixed; visibility: hidden; width: ${this.element.offsetWidth}px`;
    const holder = el("div", { style }, ...copies);
    this.element.after(holder);
    const height = Math.max(...copies.map((copy) => copy.offsetHeight));
    holder.remove();
    return height;
  }

  /**
   * @param {string} text
   * @param {boolean} isPreprocessing
   */
  copyWith(text, isPreprocessing) {
    const phase = isPreprocessing ? "Preprocessing" : "Iteration 00";
    const side = this.tape.run.bidirectional ? "\n← backward" : "";
    const skip = isPreprocessing && this.element.querySelector("button");
    return el(
      "div",
      { class: "tp-narration", style: "--sentence-height: 0px" },
      el("span", { class: "tp-phase" }, phase + side),
      skip && el("button", {}, skip.textContent),
      el("p", { style: `--share: ${SHARES.at(-1)}` }, ...withVectors(text)),
    );
  }
}

/**
 * What becomes of the step's path, which gives the sentence's box its colour.
 * @type {(tape: Tape) => import("../../common/types.js").Meaning}
 */
function verdictOf(tape) {
  const { kind } = tape.step;
  if (kind === "Finished") return tape.table("wrong").size ? "pruned" : "front";
  if (kind === "SolutionFound") return "front";
  return REJECTIONS.includes(kind) ? "pruned" : "current";
}
