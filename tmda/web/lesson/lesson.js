// A lesson: its bar, and one part at a time. The address says which part. It holds no algorithm.

import { el } from "../common/dom.js";
import { withHtml } from "../common/html.js";
import { Bar, isTaught, partLink } from "./bar.js";
import { FramesFigure } from "./figures/frames.js";
import { PlayerFigure } from "./figures/player.js";
import { ReplayFigure } from "./figures/replay.js";
import { listenForPointing } from "./pointing.js";
import { questionView } from "./question.js";
import { isTicked, tick } from "./ticks.js";

/** @import { Figure, Host, LessonData } from "./types.js" */

/** @type {Record<string, number>} */
const ARROWS = { ArrowLeft: -1, ArrowRight: 1 };
/** @type {Record<string, number>} What a presenter's clicker sends. */
const CLICKER = { PageUp: -1, PageDown: 1 };

export class Lesson {
  /** The number of the part that is shown, from 1. */
  part = 0;
  /** @type {Figure | null} */
  figure = null;
  listening = new AbortController();
  page = location.pathname;

  /**
   * @param {HTMLElement} parent
   * @param {LessonData} data
   * @param {Host} host
   */
  constructor(parent, data, host) {
    this.data = data;
    this.host = host;
    this.index = data.course.findIndex(({ name }) => name === data.name);
    this.outline = data.course[this.index];
    this.bar = new Bar(data.course, this.outline, () => this.setProjecting(!this.isProjecting));
    this.heading = el("h2", { tabindex: -1 });
    this.article = el("article", { class: "ls-part" });
    this.root = el("div", { class: "tmda-look tmda-lesson" }, this.bar.element, this.article);
    parent.append(this.root);
    this.setProjecting(new URLSearchParams(location.search).has("projector"));

    const { signal } = this.listening;
    listenForPointing(this.root, () => this.figure);
    this.root.addEventListener("click", (event) => this.follow(event));
    // On the window, so that P comes here before a player or a replay takes it for itself.
    addEventListener("keydown", (event) => this.pressed(event), { signal, capture: true });
    addEventListener("popstate", () => this.followAddress(), { signal });
    addEventListener("storage", () => this.showTicks(), { signal });
    this.show(this.partInAddress());
  }

  get isProjecting() {
    return this.root.classList.contains("ls-projector");
  }

  /** The first part if the address names none that this lesson has. */
  partInAddress() {
    const part = Number(new URLSearchParams(location.search).get("part"));
    return this.data.parts[part - 1] ? part : 1;
  }

  /** After Back or Forward, which may also lead to another lesson or page. */
  followAddress() {
    const lesson = new URLSearchParams(location.search).get("lesson") ?? this.data.name;
    if (location.pathname === this.page && lesson.toLowerCase() === this.data.name)
      this.show(this.partInAddress());
  }

  /** @param {number} number */
  show(number) {
    if (number === this.part) return;
    this.part = number;
    const { title, text, action, question } = this.data.parts[number - 1];
    const { outline, heading } = this;
    const onRight = () => {
      tick(outline.name, number);
      this.showTicks();
    };
    const parts = this.data.parts.map(({ title }, i) =>
      partLink(outline, i + 1, { title, "aria-current": i + 1 === number && "step" }, `${i + 1}`),
    );
    const holder = el("div", { class: "ls-figure", role: "group", "aria-label": "Figure" });
    heading.textContent = title;
    this.figure?.destroy();
    const { asking, feedback } = questionView(question, onRight);
    // In the order of reading, which a phone keeps. A wide screen has the figure and the question
    // beside the rest.
    this.article.replaceChildren(
      el(
        "div",
        { class: "ls-words" },
        el(
          "header",
          {},
          el("h1", {}, `Lesson ${this.index + 1} · ${outline.title}`),
          el("nav", { class: "ls-parts", "aria-label": "Parts" }, ...parts),
        ),
        heading,
        withHtml("div", { class: "ls-text" }, text),
        withHtml("div", { class: "ls-action" }, action),
      ),
      el("div", { class: "ls-doing" }, el("div", { class: "ls-stage" }, holder, asking), feedback),
      el("div", { class: "ls-turning" }, ...this.turns()),
    );
    this.figure = this.figureIn(holder);
    this.showTicks();
  }

  /** @type {(holder: HTMLElement) => Figure} */
  figureIn(holder) {
    const { figure } = this.data.parts[this.part - 1];
    if (figure.kind === "player")
      return new PlayerFigure(holder, figure, this.data, this.host.costChanger?.(this.part));
    if (figure.kind === "frames") return new FramesFigure(holder, figure, this.data);
    return new ReplayFigure(holder, this.data);
  }

  /** Back and Next, and at the end of the lesson its links onward. */
  turns() {
    const { course, parts, onward } = this.data;
    const { outline, part } = this;
    const before = course.slice(0, this.index).findLast(isTaught);
    const after = course.slice(this.index + 1).find(isTaught);
    const isLast = part === parts.length;
    const [back, next] = [{ class: "ls-button" }, { class: "ls-button ls-next" }];
    const turns = el(
      "nav",
      { class: "ls-turns", "aria-label": "Back and next" },
      part > 1
        ? partLink(outline, part - 1, back, "Back")
        : before && partLink(before, before.hrefs.length, back, "Back"),
      isLast
        ? after && partLink(after, 1, next, `Next lesson: ${after.tab}`)
        : partLink(outline, part + 1, next, "Next"),
    );
    const target = this.host.opensTabs && "_blank";
    const links = onward.map(({ label, href }) =>
      el("li", {}, href ? el("a", { href, target }, label) : `${label} (needs the app)`),
    );
    return [
      turns,
      isLast && el("ul", { class: "ls-onward", "aria-label": "Go further" }, ...links),
    ];
  }

  showTicks() {
    const { name } = this.outline;
    this.bar.showTicks();
    this.article.querySelectorAll(".ls-parts a").forEach((link, i) => {
      const isDone = isTicked(name, i + 1);
      link.classList.toggle("ls-done", isDone);
      link.ariaLabel = `Part ${i + 1}: ${this.data.parts[i].title}${isDone ? ", answered" : ""}`;
    });
    this.article.classList.toggle("ls-answered", isTicked(name, this.part));
  }

  /**
   * Follows a link to a part. A click that asks for a new tab is left to the browser.
   * @param {MouseEvent} event
   */
  follow(event) {
    const link = /** @type {Element} */ (event.target).closest("a[data-lesson][href]");
    if (!(link instanceof HTMLAnchorElement) || event.ctrlKey || event.metaKey || event.shiftKey)
      return;
    event.preventDefault();
    const [name, part] = [link.dataset.lesson ?? "", Number(link.dataset.part ?? 1)];
    const address = this.withProjector(link.href);
    if (name !== this.data.name) {
      if (this.host.openLesson) this.host.openLesson(address);
      else location.assign(address);
      return;
    }
    if (part !== this.part) history.pushState(history.state, "", address);
    this.show(part);
    this.goToTop();
  }

  /** Tab and a screen reader go on from the part's title. */
  goToTop() {
    this.heading.focus({ preventScroll: true });
    /** @type {HTMLElement | null} */
    let box = this.article;
    for (; box; box = box.parentElement) box.scrollTop = 0;
  }

  /** @param {KeyboardEvent} event */
  pressed(event) {
    const { key } = event;
    const target = /** @type {Element} */ (event.target);
    const isTyping = target.matches('input[type="text"], textarea, select, dialog *');
    const isElsewhere = target.matches('[role="menu"] *, [role="dialog"] *');
    if (isTyping || isElsewhere || event.ctrlKey || event.metaKey || event.altKey) return;
    const direction = ARROWS[key] ?? (this.isProjecting ? CLICKER[key] : 0);
    if (key === "p" || key === "P") this.setProjecting(!this.isProjecting);
    else if (key === "Escape" && this.isProjecting) this.setProjecting(false);
    // A player or a replay that has the focus takes its keys itself.
    else if (direction && !target.closest(".tmda-player, .tmda-replay"))
      this.figure?.move(direction);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  /** @param {boolean} isProjecting */
  setProjecting(isProjecting) {
    const hasChanged = isProjecting !== this.isProjecting;
    this.root.classList.toggle("ls-projector", isProjecting);
    this.bar.projector.ariaPressed = String(isProjecting);
    if (hasChanged) history.replaceState(history.state, "", this.withProjector(location.href));
    this.figure?.refresh();
  }

  /**
   * An address that keeps the lesson projected, or not, as it is.
   * @param {string} href
   */
  withProjector(href) {
    const address = new URL(href);
    if (this.isProjecting) address.searchParams.set("projector", "1");
    else address.searchParams.delete("projector");
    return address;
  }

  destroy() {
    this.listening.abort();
    this.figure?.destroy();
    this.root.remove();
  }
}
