// The bar above a lesson: every lesson with its ticks, the glossary, and the projector's button.

import { el } from "../common/dom.js";
import { iconButton } from "../common/icons.js";
import { isTicked } from "./ticks.js";

/** @import { Outline } from "./types.js" */

/**
 * A link to a part, which the lesson follows without loading a page where it can.
 * @param {Outline} lesson
 * @param {number} part
 * @param {import("../common/dom.js").Attributes} attributes
 * @param {import("../common/dom.js").Child[]} children
 */
export function partLink({ name, hrefs }, part, attributes, ...children) {
  const place = { href: hrefs[part - 1], "data-lesson": name, "data-part": part };
  return el("a", { ...place, ...attributes }, ...children);
}

/**
 * A course site may leave a lesson out. The others keep their numbers, and the glossary its terms.
 * @param {Outline} lesson
 */
export const isTaught = ({ hrefs }) => Boolean(hrefs[0]);

export class Bar {
  /**
   * @param {Outline[]} course
   * @param {Outline} current
   * @param {() => void} toggleProjecting
   */
  constructor(course, current, toggleProjecting) {
    this.course = course;
    this.links = course.map((lesson, i) =>
      partLink(
        lesson,
        1,
        { "aria-current": lesson === current && "page", title: lesson.title },
        el("b", {}, String(i + 1)),
        el("span", {}, lesson.tab),
      ),
    );
    this.glossary = glossaryOf(course);
    this.projector = iconButton("projector", "Project the lesson", toggleProjecting, "P");
    const openGlossary = () => {
      this.glossary.showModal();
      this.glossary.querySelector(`[data-lesson="${current.name}"]`)?.scrollIntoView();
    };
    // A teacher who says the text aloud needs its room for the question. lesson.css hides it.
    const hideText = el("button", { type: "button", class: "ls-button ls-hide-text" }, "Hide text");
    hideText.ariaPressed = "false";
    hideText.onclick = () => (hideText.ariaPressed = String(hideText.ariaPressed === "false"));
    this.element = el(
      "div",
      { class: "ls-bar" },
      el("nav", { "aria-label": "Lessons" }, ...this.links.filter((_, i) => isTaught(course[i]))),
      hideText,
      el("button", { type: "button", class: "ls-button", onclick: openGlossary }, "Glossary"),
      this.projector,
      this.glossary,
    );
  }

  showTicks() {
    this.course.forEach(({ name, tab, hrefs }, i) => {
      const share = hrefs.filter((_, part) => isTicked(name, part + 1)).length / hrefs.length;
      const link = this.links[i];
      link.style.setProperty("--answered", `${100 * share}%`);
      link.classList.toggle("ls-done", share === 1);
      link.ariaLabel = `${i + 1} ${tab}${share === 1 ? ", answered" : ""}`;
    });
  }
}

/** @param {Outline[]} course */
function glossaryOf(course) {
  const sections = course.flatMap((lesson, i) => [
    el("h3", {}, partLink(lesson, 1, {}, `Lesson ${i + 1}: ${lesson.title}`)),
    el(
      "dl",
      {},
      ...lesson.terms.flatMap(({ term, meaning }) => [el("dt", {}, term), el("dd", {}, meaning)]),
    ),
  ]);
  const close = iconButton("close", "Close the glossary", () => dialog.close());
  const dialog = el(
    "dialog",
    { class: "ls-glossary", "aria-label": "Glossary" },
    el("header", {}, el("h2", {}, "Glossary"), close),
    el("div", {}, ...sections),
  );
  // A click on the backdrop has the dialog itself as its target.
  dialog.onclick = ({ target }) => {
    if (target === dialog || target instanceof HTMLAnchorElement) dialog.close();
  };
  return dialog;
}
