// The line beneath the sentence that answers "what if?", and the form that changes an arc's costs.
// The player only asks its host to record the run again. Without a host it offers no change.

import { el, setText } from "../common/dom.js";
import { placeCard } from "../common/play_bar.js";
import { textButton } from "./menus.js";
import { withVectors } from "./views/terms.js";

/** @import { Player } from "./player.js" */

const INVITATION = "Click a cost in the graph to change it.";

export class WhatIf {
  /** @type {string[]} Those that were asked for, which may be ahead of the recording. */
  changes = [];
  text = el("p", { role: "status", "data-testid": "what-if" });
  element = el("div", { class: "tp-what-if" }, this.text);

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    const { runs, whatIf, recordAgain } = player.options;
    const { arcs, objectives } = runs[0];
    this.element.hidden = !whatIf && !(recordAgain && arcs.length);
    this.opener = textButton("What if…", () => this.open());
    this.undoer = textButton("Undo", () => this.undo());
    this.opener.title = "Change an arc's costs (W)";
    this.undoer.title = "Take back the last change (Ctrl Z)";

    this.arc = el("select", {}, ...arcs.map(({ name }) => el("option", {}, name)));
    this.arc.selectedIndex = whatIf?.arcs.at(-1) ?? 0;
    this.arc.onchange = () => this.fill();
    const number = { type: "number", min: 0, step: "any", required: true, inputmode: "decimal" };
    this.fields = objectives.map(() => el("input", number));
    const form = el(
      "form",
      { onsubmit: (/** @type {Event} */ event) => this.submit(event) },
      el("label", {}, "Arc", this.arc),
      ...objectives.map((name, i) =>
        el("label", {}, el("span", { class: "tp-one-line" }, name), this.fields[i]),
      ),
      el("button", { class: "tp-text tp-primary" }, "Run again"),
    );
    this.card = el("dialog", { popover: "auto", "aria-label": "What if" }, form);
    if (recordAgain) {
      this.element.prepend(this.opener);
      this.element.append(this.undoer, this.card);
    }
    this.show();
  }

  /** Whether the visitor can change a cost. */
  get isOffered() {
    return Boolean(this.player.options.recordAgain) && !this.element.hidden;
  }

  /** Shows what the host has answered. */
  show() {
    const { whatIf, refusal } = this.player.options;
    this.changes = whatIf?.changes ?? [];
    this.text.replaceChildren(...withVectors(refusal || whatIf?.sentence || INVITATION));
    this.element.dataset.state = refusal ? "refused" : whatIf ? "changed" : "unchanged";
    this.undoer.hidden = !this.changes.length;
  }

  /**
   * @param {number} [arc]
   * @param {Element} [anchor] What the form opens beneath.
   */
  open(arc, anchor = this.opener) {
    if (!this.isOffered) return;
    this.player.setPlaying(false);
    if (arc !== undefined) this.arc.selectedIndex = arc;
    this.fill();
    this.card.togglePopover(true);
    placeCard(this.card, anchor);
    if (arc === undefined) this.arc.focus();
    else this.fields[0].select();
  }

  get costs() {
    const { label } = this.player.options.runs[0].arcs[this.arc.selectedIndex];
    return label.match(/[\d.]+/g) ?? [];
  }

  fill() {
    this.costs.forEach((cost, i) => (this.fields[i].value = cost));
  }

  /** @param {Event} event */
  submit(event) {
    event.preventDefault();
    this.card.hidePopover();
    const typed = this.fields.map((field) => field.value);
    if (String(typed) !== String(this.costs))
      this.ask([...this.changes, `${this.arc.selectedIndex}:${typed}`]);
  }

  undo() {
    if (this.isOffered && this.changes.length) this.ask(this.changes.slice(0, -1));
  }

  /** @param {string[]} changes As teaching/what_if.py writes them. */
  ask(changes) {
    this.changes = changes;
    setText(this.text, "Running again…");
    this.player.options.recordAgain?.(changes);
  }
}
