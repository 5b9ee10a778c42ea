// A page of questions: their row, one screen at a time, and the player. The browser holds the
// attempt, and asks the marker for each screen and each verdict.

import { setAttributes, setText } from "../common/dom.js";
import { part, withHtml } from "../common/html.js";
import { tryStorage } from "../common/storage.js";
import { Player } from "../player/player.js";
import { Attempt } from "./attempt.js";
import { PointsScene, Scene } from "./scene.js";
import { attemptsAt, erase, setKey, store, variantOf } from "./stored.js";
import { summaryScreen, tidyName } from "./summary.js";
import { TaskScreen } from "./task.js";

/** @import { DrawingField } from "./drawing.js" */
/** @import { Marker, Reply, Request, Sheet } from "./types.js" */

/**
 * What the page around the questions provides.
 * @typedef {object} Host
 * @property {Marker} marker
 * @property {string[]} [students] The only names that have questions, if there is a class list.
 * @property {typeof DrawingField} [DrawingField] For a marker that can run a drawn graph.
 * @property {(query: Reply["query"]) => ((player: Player, changes: string[]) => void) | undefined}
 *   [costChanger] For a host that can play a verdict's run with other costs.
 */

const PLAYER = { height: 560, views: ["graph", "costs", "queue", "lists", "permanent"] };
// As a step: the first task of a whole run that has no answer, or else its ending.
const FIRST_OPEN = 1000;

export class Page {
  /** The question on screen. One past the last is the summary. */
  index = 0;
  /** The task on screen. One past the last of a whole run is its ending. */
  step = 0;
  /** @type {Player | null} */
  player = null;
  /** @type {Scene | PointsScene | null} */
  scene = null;
  /** @type {TaskScreen | null} */
  task = null;
  /** The student's actions take turns, so that each sees what the one before has done. */
  actions = Promise.resolve();
  listening = new AbortController();

  /**
   * @param {HTMLElement} root It holds the frame from screens.html.
   * @param {Sheet} sheet
   * @param {Host} host
   */
  constructor(root, sheet, host) {
    this.root = root;
    this.sheet = sheet;
    this.host = host;
    this.placeKey = `tmda.place.1.${setKey(sheet.blank)}`;
    this.attempt = this.storedAttempt();
    this.bar = /** @type {HTMLElement} */ (root.querySelector("nav"));
    [...this.bar.children].forEach((button, i) => {
      button.addEventListener("click", () => this.turnTo(i));
    });
    part(root, "owner").lastElementChild?.addEventListener("click", () => this.become(""));

    const { signal } = this.listening;
    // Otherwise a second tab with this set would overwrite what was answered in the first.
    addEventListener("storage", ({ key }) => key === sheet.storageKey && this.reread(), { signal });
    const darkness = matchMedia("(prefers-color-scheme: dark)");
    darkness.addEventListener("change", () => this.refresh(), { signal });
    this.enqueue(() => this.resume());
  }

  /** @param {() => Promise<unknown>} action */
  enqueue(action) {
    this.actions = this.actions.then(action).then(() => {}, reportError);
  }

  /** @param {Partial<Request> & Pick<Request, "index" | "step">} request */
  ask(request) {
    const { student, answers } = this.attempt;
    return this.host.marker({ student, answers, ...request });
  }

  /**
   * A file for one student is theirs, whoever used this browser last.
   * @param {string} [student] If not given, whoever answered this set last.
   */
  storedAttempt(student) {
    const { students } = this.host;
    const attempts = attemptsAt(this.sheet);
    student ??= students?.length === 1 ? students[0] : String(attempts.at(-1)?.student ?? "");
    if (students && !students.includes(student)) student = "";
    const variant = variantOf({ ...this.sheet.blank, student });
    const stored = attempts.find((attempt) => variantOf(attempt) === variant);
    return new Attempt(this.sheet, { ...stored, student });
  }

  keep() {
    part(this.root, "no-storage").hidden = store(this.sheet, this.attempt.toStored());
  }

  reread() {
    this.enqueue(async () => {
      const stored = this.storedAttempt();
      stored.marks = this.attempt.marks;
      if (JSON.stringify(stored.toStored()) === JSON.stringify(this.attempt.toStored())) return;
      this.attempt = stored;
      await this.show(this.index, this.step);
    });
  }

  /** Opens where this tab was before a reload, or else at the first unfinished question. */
  async resume() {
    const place = tryStorage(() => sessionStorage.getItem(this.placeKey)) ?? "";
    const [index, step] = place.split(" ").map((number) => parseInt(number));
    if (index >= 0 && step >= 0) return this.show(index, step);
    if (this.attempt.answers.flat().length)
      this.attempt.marks = (await this.ask({ index: this.sheet.worth.length, step: 0 })).marks;
    return this.show(this.attempt.nextUnfinished(-1), FIRST_OPEN);
  }

  /** @param {string} student With variants, each name keeps its own answers. */
  become(student) {
    this.enqueue(async () => {
      this.attempt = this.storedAttempt(student);
      await this.show(0, FIRST_OPEN);
      this.keep();
      this.focusScreen();
    });
  }

  startOver() {
    erase(this.sheet, this.attempt.toStored());
    this.become(this.host.students?.length === 1 ? this.attempt.student : "");
  }

  /**
   * A move by the student, which takes the focus to the new screen.
   * @param {number} index
   * @param {number} [step]
   */
  turnTo(index, step = FIRST_OPEN) {
    this.enqueue(async () => {
      await this.show(index, step);
      this.focusScreen();
    });
  }

  focusScreen() {
    if (this.root.getBoundingClientRect().top < 0) this.root.scrollIntoView();
    part(this.root, "screen").querySelector("h2")?.focus({ preventScroll: true });
  }

  /**
   * @param {number} index
   * @param {number} step
   */
  async show(index, step) {
    const { attempt, sheet } = this;
    const needsName = sheet.blank.set.variants && !attempt.student;
    const reply = needsName ? null : await this.ask({ index, step });
    this.clear();
    this.bar.hidden = needsName;
    const owner = part(this.root, "owner");
    owner.hidden = needsName || !sheet.blank.set.variants;
    setText(owner.children[0], `For ${attempt.student}`);
    owner.children[1].toggleAttribute("hidden", this.host.students?.length === 1);
    if (!reply) return this.put(this.namingScreen());

    Object.assign(this, { index: Math.min(index, sheet.worth.length), step: reply.step });
    attempt.marks = reply.marks;
    tryStorage(() => sessionStorage.setItem(this.placeKey, `${this.index} ${this.step}`));
    this.showBar();
    if (!reply.screen) return this.put(summaryScreen(this));
    const { html, scene } = reply.screen;
    const screen = withHtml("div", {}, html);
    this.put(screen);
    if (screen.querySelector("form")) this.task = new TaskScreen(this, screen, reply);
    else this.showEnding(screen);
    if (!scene) return;
    const holder = part(screen, "scene");
    if ("run" in scene) this.scene = new Scene(holder, scene.run, scene.views);
    else this.scene = new PointsScene(holder, scene, [...screen.querySelectorAll("input")]);
  }

  /** @param {HTMLElement} screen */
  put(screen) {
    part(this.root, "screen").replaceChildren(screen);
  }

  showBar() {
    const { attempt, sheet } = this;
    [...this.bar.children].forEach((button, i) => {
      setAttributes(button, { "aria-current": i === this.index && "step" });
      if (i === sheet.worth.length)
        return setText(button, sheet.givesFeedback ? `Score: ${attempt.score}` : "Hand in");
      const { sign, words } = attempt.outcome(i);
      setText(button, `${i + 1} ${sign}`.trim());
      setAttributes(button, { "aria-label": `Question ${i + 1}, ${words}` });
    });
  }

  namingScreen() {
    const form = withHtml("form", { class: "xs-summary" }, part(this.root, "naming").innerHTML);
    const name = /** @type {HTMLInputElement | HTMLSelectElement} */ (part(form, "name"));
    name.required = true;
    form.onsubmit = (event) => {
      event.preventDefault();
      this.become(this.host.students ? name.value : tidyName(name.value));
    };
    return form;
  }

  /** @param {HTMLElement} screen */
  showEnding(screen) {
    setText(part(screen, "outcome"), this.attempt.outcome(this.index).words);
    this.offerNextQuestion(part(screen, "onward"));
    part(screen, "back").onclick = () => this.turnTo(this.index, 0);
  }

  /** @param {HTMLElement} button */
  offerNextQuestion(button) {
    const next = this.attempt.nextUnfinished(this.index);
    const textContent = next < this.sheet.worth.length ? "Next question" : "See your score";
    Object.assign(button, { textContent, hidden: false, onclick: () => this.turnTo(next) });
  }

  /** @param {Reply} reply */
  openPlayer({ run, verdict, query }) {
    if (!run || !verdict) return;
    const holder = part(this.root, "player");
    const change = this.host.costChanger?.(query);
    /** @type {import("../player/types.js").Options["recordAgain"]} */
    const recordAgain = change && ((changes) => this.player && change(this.player, changes));
    this.player = new Player(holder, { ...PLAYER, runs: [run], step: verdict.step, recordAgain });
    this.player.root.focus({ preventScroll: true });
    holder.scrollIntoView({ block: "nearest" });
  }

  closePlayer() {
    this.player?.destroy();
    this.player = null;
  }

  /** After the theme has changed. */
  refresh() {
    this.scene?.refresh();
    this.player?.refresh();
  }

  clear() {
    this.closePlayer();
    this.scene?.destroy();
    this.task?.destroy();
    this.scene = this.task = null;
  }

  destroy() {
    this.listening.abort();
    this.clear();
    this.root.remove();
  }
}
