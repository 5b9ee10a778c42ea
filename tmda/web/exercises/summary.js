// The last screen: how each question went, handing in, and starting over.

import { setText } from "../common/dom.js";
import { part, withHtml } from "../common/html.js";
import { saveLink } from "../panel/saving.js";

/** @import { Page } from "./page.js" */

/** @type {(text: string) => string} */
export const tidyName = (text) => text.trim().replace(/\s+/g, " ");

/** @param {Page} page */
export function summaryScreen(page) {
  const { attempt } = page;
  const screen = withHtml("section", { class: "xs-summary" }, part(page.root, "summary").innerHTML);
  if (page.sheet.givesFeedback) setText(part(screen, "score"), `You scored ${attempt.score}`);
  screen.querySelectorAll("li").forEach((line, index) => {
    const { sign, words } = attempt.outcome(index);
    setText(line.children[1], `${words} ${sign}`.trim());
    line.children[0].addEventListener("click", () => page.turnTo(index));
  });
  part(screen, "start-over").onclick = () => {
    if (confirm("Erase your name and your answers to this set?")) page.startOver();
  };
  const form = part(screen, "hand-in");
  if (form) offerHandingIn(page, form);
  return screen;
}

/**
 * @param {Page} page
 * @param {HTMLElement} form
 */
function offerHandingIn(page, form) {
  const { attempt } = page;
  const name = form.querySelector("input");
  const asText = /** @type {HTMLTextAreaElement} */ (form.querySelector("textarea"));
  const write = () => (asText.value = `${JSON.stringify(attempt.toFile())}\n`);
  write();
  part(form, "unchecked").hidden = !attempt.drafts.size;
  if (name) {
    name.value = attempt.student;
    name.oninput = () => {
      name.setCustomValidity("");
      attempt.student = tidyName(name.value);
      page.keep();
      write();
    };
  }
  form.onsubmit = (event) => {
    event.preventDefault();
    if (!attempt.student) {
      name?.setCustomValidity("Give your name first, and then save again.");
      name?.reportValidity();
      return;
    }
    const words = attempt.student.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? ["student"];
    const file = `answers-${words.join("-").slice(0, 40)}-${page.sheet.blank.set.seed}.json`;
    saveLink(file, URL.createObjectURL(new Blob([asText.value], { type: "application/json" })));
    const again = "If you change an answer, save again.";
    setText(part(form, "saved"), `Look for ${file} in your downloads, and hand it in. ${again}`);
  };
}
