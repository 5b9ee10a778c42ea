// @ts-nocheck
// The bar of buttons above the views.

import { el, setText } from "../common/dom.js";
import { icon, iconButton } from "../common/icons.js";
import { ACTIONS } from "./actions.js";

const SPEEDS = [0.5, 1, 2, 4, 16];
const JUMPS = {
  prune: (step) => step.kind === "Pruned",
  decreaseKey: (step) => step.kind === "DecreasedKey",
  "NQP promotion": (step) => step.kind === "Promoted",
  solution: (step) => step.kind === "SolutionFound",
  replacement: (step) => step.line === "replace",
};

export class Controls {
  constructor(player) {
    this.player = player;
    const button = (name) => {
      const { label, keys, act } = ACTIONS[name];
      return iconButton(name, label, () => act(player), keys[0]);
    };
    this.backward = ["first", "backIteration", "back"].map(button);
    this.onward = ["forward", "forwardIteration", "last"].map(button);
    this.play = button("play");
    this.play.classList.add("tp-primary");
    this.counter = el("span", { class: "tp-counter", "data-testid": "step-counter" });
    this.counter.style.minWidth = `${2 * String(player.last).length + 2}ch`;
    // The player puts this beside the narration, where it can go without moving the scrubber.
    this.skip = this.textButton("Skip preprocessing", () => player.jump(player.searchStart));

    const { difference, offline } = player.options;
    this.element = el(
      "div",
      { class: "tp-controls", role: "group", "aria-label": "Player controls" },
      el("div", { class: "tp-transport" }, ...this.backward, this.play, ...this.onward),
      player.ownsPage && this.speedChoice(),
      this.scrubber(),
      this.counter,
      difference !== undefined && this.differenceButton(difference),
      player.ownsPage && this.jumpMenu(),
      player.ownsPage && !offline && this.shareMenu(),
      player.ownsPage && (this.projector = button("projector")),
      player.ownsPage && this.helpMenu(),
    );
  }

  show() {
    const { position, last, playing, searchStart, projecting } = this.player;
    setText(this.counter, `${position} / ${last}`);
    this.slider.value = position;
    this.slider.style.setProperty("--done", `${(100 * position) / last}%`);
    // A disabled button would lose the focus, and with it the keys.
    for (const button of this.backward) button.ariaDisabled = String(position === 0);
    for (const button of this.onward) button.ariaDisabled = String(position === last);
    if (position >= searchStart && document.activeElement === this.skip) this.play.focus();
    this.skip.hidden = position >= searchStart;
    if (this.projector) this.projector.ariaPressed = String(projecting);
    if (this.play.ariaLabel !== (playing ? "Pause" : "Play")) {
      this.play.ariaLabel = playing ? "Pause" : "Play";
      this.play.replaceChildren(icon(playing ? "pause" : "play"));
    }
  }

  textButton(text, onclick) {
    return el("button", { type: "button", class: "tp-text", onclick }, text);
  }

  speedChoice() {
    const onchange = ({ target }) => this.player.setSpeed(SPEEDS[target.selectedIndex]);
    const options = SPEEDS.map((speed) => el("option", { selected: speed === 1 }, `${speed}×`));
    return el("select", { "aria-label": "Speed", title: "Speed", onchange }, ...options);
  }

  scrubber() {
    const { player } = this;
    const oninput = () => player.scrub(Number(this.slider.value));
    this.slider = el("input", { type: "range", max: player.last, "aria-label": "Step", oninput });
    const percent = (position) => ((100 * position) / player.last).toFixed(1);
    const solutions = new Set(player.positionsOf(JUMPS.solution).map(percent));
    const marks = [...solutions].map((at) => el("i", { style: `left: ${at}%` }));
    const title = "Diamonds mark where solutions are found";
    return el("div", { class: "tp-scrubber", title }, el("div", {}, ...marks), this.slider);
  }

  differenceButton(position) {
    const text = position === null ? "No difference" : "First difference";
    const button = this.textButton(text, () => this.player.jump(position));
    button.disabled = position === null;
    return button;
  }

  /** A button that opens a card beneath it. `fill` makes the card's content each time. */
  menu(button, fill) {
    const card = el("div", { class: "tp-menu", popover: "auto" });
    button.popoverTargetElement = card;
    card.addEventListener("beforetoggle", ({ newState }) => {
      if (newState !== "open") return;
      const { right, bottom } = button.getBoundingClientRect();
      card.style.inset = `${bottom + 4}px ${Math.max(innerWidth - right, 4)}px auto auto`;
      card.replaceChildren(...fill(card));
    });
    return el("div", { class: "tp-menu-holder" }, button, card);
  }

  jumpMenu() {
    const { player } = this;
    const hasLists = player.stages.some((stage) => stage.tape.run.lists === "nqp");
    return this.menu(
      this.textButton("Run to the next…", () => {}),
      (card) =>
        Object.entries(JUMPS).map(([name, test]) => {
          const next = player.positionsOf(test).find((position) => position > player.position);
          const text = hasLists ? name : name.replace("NQP ", "");
          const button = this.textButton(text, () => {
            card.hidePopover();
            player.jump(next);
          });
          button.disabled = next === undefined;
          button.append(el("small", {}, button.disabled ? "none ahead" : `step ${next}`));
          return button;
        }),
    );
  }

  shareMenu() {
    return this.menu(
      iconButton("link", "Share this step", () => {}),
      () => {
        const { shareProblem } = this.player.options;
        if (shareProblem) return [el("p", {}, shareProblem)];
        const value = this.player.link();
        const field = el("input", { value, readonly: true, autofocus: true, "aria-label": "Link" });
        field.addEventListener("focus", () => field.select());
        const note = el(
          "p",
          { role: "status" },
          "This link opens the same graph at the same step.",
        );
        // Browsers allow this only on https and on this machine. Elsewhere the text is selected.
        navigator.clipboard?.writeText(value).then(
          () => note.prepend("Copied. "),
          () => {},
        );
        return [field, note];
      },
    );
  }

  helpMenu() {
    const rows = Object.values(ACTIONS).map(({ label, keys }) =>
      el("div", { class: "tp-key" }, label, el("kbd", {}, keys[0])),
    );
    const tips = [
      "c is a path's cost. π(v) is the least that is left to pay from v, and c̄ = c + π. β is the bound.",
      "In the graph, source and target have a double ring, and nodes with a queued path are shaded. " +
        "A shortcut is dashed, and a pruned path dotted.",
      "Click a path or a node to follow it. Drag in a plot to zoom, and double-click to zoom out.",
    ];
    const content = [...rows, ...tips.map((tip) => el("p", {}, tip))];
    return this.menu(
      iconButton("help", "Keys and notation", () => {}),
      () => content,
    );
  }
}
