// The bar of buttons above the views, and the tabs that choose one panel.

import { el, setText } from "../common/dom.js";
import { PlayBar, speedChoice } from "../common/play_bar.js";
import { explained } from "../panel/tips.js";
import { ACTIONS } from "./actions.js";
import { PANELS } from "./layout.js";
import { helpMenu, JUMPS, jumpMenu, panelMenu, pictureMenu, shareMenu, textButton } from "./menus.js";

/** @import { Player } from "./player.js" */

const SPEEDS = [0.5, 1, 2, 4, 16];

/** @extends {PlayBar<Player>} */
export class Controls extends PlayBar {
  /** @param {Player} player */
  constructor(player) {
    const backward = ["first", "backIteration", "back"];
    super(player, ACTIONS, backward, ["forward", "forwardIteration", "last"]);
    const { layout, options, ownsPage } = player;
    this.slider.ariaLabel = "Step";
    this.slider.oninput = () => player.scrub(Number(this.slider.value));
    this.counter = el("span", { class: "tp-counter", "data-testid": "step-counter" });
    this.counter.style.minWidth = `${2 * String(player.last).length + 2}ch`;
    // The player puts this beside the narration, where it can go without moving the scrubber.
    this.skip = textButton("Skip preprocessing", () => player.jump(player.searchStart));
    this.table = textButton("Table", () =>
      player.change({ enlarged: layout.enlarged === "table" ? null : "table" }),
    );
    this.table.classList.add("tp-table-switch");
    this.table.title = "One row for each iteration, to check a run against";

    const forLargeScreens = [this.table, panelMenu(player), this.projector];
    const tools = [
      jumpMenu(player),
      el("div", { class: "tp-arranging" }, ...forLargeScreens),
      pictureMenu(player),
      !options.offline && shareMenu(player),
      helpMenu(player),
    ];
    this.element = el(
      "div",
      { class: "tp-controls", role: "group", "aria-label": "Player controls" },
      this.transport,
      ownsPage && speedChoice(SPEEDS, player.speed, (speed) => player.setSpeed(speed)),
      this.scrubber(),
      this.counter,
      options.difference !== undefined && this.differenceButton(options.difference),
      ...(ownsPage ? tools : []),
    );

    const tab = (/** @type {string} */ name) => {
      const button = textButton(PANELS[name].tab ?? "", () => {
        layout.showAlone(name);
        player.change();
      });
      return Object.assign(button, { value: name });
    };
    this.tabButtons = layout.tabs(true).map(tab);
    const all = textButton("Show all panels", () => player.change({ enlarged: null }));
    all.classList.add("tp-all");
    const attributes = { class: "tp-tabs", role: "group", "aria-label": "The panel shown" };
    this.tabs = el("div", attributes, ...this.tabButtons, all);
  }

  show() {
    const { position, last, playing, searchStart } = this.player;
    setText(this.counter, `${position} / ${last}`);
    this.showPosition(position, last, playing);
    if (position >= searchStart && document.activeElement === this.skip) this.play.focus();
    this.skip.hidden = position >= searchStart;
  }

  showLayout() {
    const { layout, hasPick } = this.player;
    const [alone, tabs] = [layout.alone(hasPick), layout.tabs(hasPick)];
    this.projector.ariaPressed = String(layout.projecting);
    this.table.ariaPressed = String(alone === "table");
    this.tabs.hidden = !alone;
    for (const button of this.tabButtons) {
      button.ariaPressed = String(button.value === alone);
      button.hidden = !tabs.includes(button.value);
    }
  }

  /** The slider, with marks above it and their key beneath. */
  scrubber() {
    const { player } = this;
    const { difference, runs } = player.options;
    const points = player.positionsOf(JUMPS["point of the front"]);
    const kinds = [
      { kind: "search", name: "search starts", positions: [player.searchStart] },
      { kind: "solution", name: "front grows", positions: points },
      { kind: "difference", name: "first difference", positions: difference ? [difference] : [] },
    ].filter(({ positions }) => positions.length);
    const marks = kinds.flatMap(({ kind, positions }) => {
      const shares = new Set(positions.map((at) => ((100 * at) / player.last).toFixed(1)));
      return [...shares].map((share) => el("i", { "data-mark": kind, style: `left: ${share}%` }));
    });
    const key = kinds.map(({ kind, name }) =>
      explained(el("span", {}, el("i", { "data-mark": kind }), name), runs[0].help.scrubber[kind]),
    );
    return el(
      "div",
      { class: "tp-scrubber" },
      el("div", {}, ...marks),
      this.slider,
      el("small", { "data-testid": "scrubber-key" }, ...key),
    );
  }

  /** @param {number | null} position */
  differenceButton(position) {
    const text = position === null ? "No difference" : "First difference";
    const button = textButton(text, () => this.player.jump(position ?? 0));
    button.disabled = position === null;
    return button;
  }
}
