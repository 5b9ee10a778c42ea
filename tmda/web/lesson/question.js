// A part's question. It is not marked, so it can be tried until it is right.

import { el } from "../common/dom.js";
import { withHtml } from "../common/html.js";
import { readVector, UnreadableError } from "../common/vectors.js";

/** @import { Question, Verdict } from "./types.js" */

/** @type {WeakMap<Question, string>} The last answer to each, for a visitor who turns back. */
const given = new WeakMap();

/**
 * @param {Question} question
 * @param {() => void} onRight
 */
export function questionView(question, onRight) {
  const feedback = el("div", { class: "ls-feedback", role: "status" });

  /** @param {string} answer The index of an option, or what was typed. */
  const judge = (answer) => {
    given.set(question, answer);
    try {
      const { right, reason } = verdictOn(question, answer);
      feedback.innerHTML = reason;
      feedback.dataset.verdict = right ? "right" : "wrong";
      if (right) onRight();
    } catch (error) {
      if (!(error instanceof UnreadableError)) throw error;
      feedback.textContent = error.message;
      feedback.dataset.verdict = "unread";
    }
    options.forEach((option, i) => (option.ariaPressed = String(String(i) === answer)));
    options[Number(answer)]?.setAttribute("data-verdict", feedback.dataset.verdict);
  };
  const submit = (/** @type {string} */ answer) => {
    judge(answer);
    feedback.scrollIntoView({ block: "nearest" });
  };

  const options = ("options" in question ? question.options : []).map(({ label }, i) => {
    const attributes = { type: "button", "aria-pressed": "false", onclick: () => submit(`${i}`) };
    return el("button", attributes, withHtml("span", {}, label));
  });
  const earlier = given.get(question);
  const longest = Math.max(0, ...options.map(({ textContent }) => textContent.length));
  const choice = el("div", { class: "ls-options", style: `--letters: ${longest}` }, ...options);
  const asking = el(
    "section",
    { class: "ls-question", "aria-labelledby": "ls-prompt" },
    withHtml("div", { id: "ls-prompt" }, question.prompt),
    options.length ? choice : costField(earlier, submit),
  );
  if (earlier !== undefined) judge(earlier);
  return { asking, feedback };
}

/** @type {(question: Question, answer: string) => Verdict} */
function verdictOn(question, answer) {
  if ("options" in question) return question.options[Number(answer)];
  return question.verdicts[readVector(answer, 2)] ?? question.otherwise;
}

/** @type {(value: string | undefined, submit: (answer: string) => void) => HTMLElement} */
function costField(value, submit) {
  const field = el("input", {
    type: "text",
    value,
    placeholder: "(c₁, c₂)",
    autocomplete: "off",
    "aria-labelledby": "ls-prompt",
  });
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    submit(field.value);
  };
  return el("form", { onsubmit }, field, el("button", { class: "ls-button" }, "Check"));
}
