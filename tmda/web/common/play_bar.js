// The parts that the bars of the player and of a replay share. controls.css gives them their look.

import { el } from "./dom.js";
import { icon, iconButton } from "./icons.js";
import { clamp } from "./numbers.js";

/** @template Player */
export class PlayBar {
  /**
   * @param {Player} player
   * @param {Record<string, {label: string, keys: string[], act: (player: Player) => void}>} actions
   * @param {string[]} backward The actions whose buttons stand before Play.
   * @param {string[]} onward
   */
  constructor(player, actions, backward, onward) {
    this.player = player;
    this.actions = actions;
    this.backward = backward.map((name) => this.button(name));
    this.onward = onward.map((name) => this.button(name));
    this.play = this.button("play");
    this.play.classList.add("tp-primary");
    this.transport = el("div", { class: "tp-transport" }, ...this.backward, this.play, ...this.onward);
    this.projector = this.button("projector");
    this.slider = el("input", { type: "range" });
  }

  /** @param {string} action */
  button(action, picture = action) {
    const { label, keys, act } = this.actions[action];
    return iconButton(picture, label, () => act(this.player), keys[0]);
  }

  /** @type {(position: number, last: number, playing: boolean) => void} */
  showPosition(position, last, playing) {
    Object.assign(this.slider, { max: last, value: position });
    this.slider.style.setProperty("--done", `${(100 * position) / last}%`);
    // A disabled button would lose the focus, and with it the keys.
    for (const button of this.backward) button.ariaDisabled = String(position === 0);
    for (const button of this.onward) button.ariaDisabled = String(position === last);
    const action = playing ? "Pause" : "Play";
    if (this.play.ariaLabel === action) return;
    this.play.ariaLabel = action;
    this.play.replaceChildren(icon(action.toLowerCase()));
  }
}

/** @type {(speeds: number[], chosen: number, choose: (speed: number) => void) => HTMLElement} */
export function speedChoice(speeds, chosen, choose) {
  const options = speeds.map((speed) => el("option", { selected: speed === chosen }, `${speed}×`));
  const select = el("select", { "aria-label": "Speed", title: "Speed" }, ...options);
  select.onchange = () => choose(speeds[select.selectedIndex]);
  return select;
}

/**
 * Puts an open popover beneath `anchor`, as far as the window allows.
 * @param {HTMLElement} card
 * @param {Element} anchor
 */
export function placeCard(card, anchor) {
  const { left, bottom } = anchor.getBoundingClientRect();
  card.style.inset = "0 auto auto 0";
  card.style.left = `${clamp(left, 4, innerWidth - card.offsetWidth - 4)}px`;
  card.style.top = `${clamp(bottom + 4, 4, innerHeight - card.offsetHeight - 4)}px`;
}

/**
 * A button that opens a card beneath it.
 * @param {HTMLButtonElement} button
 * @param {(card: HTMLElement) => HTMLElement[]} fill Makes the card's content each time.
 */
export function menu(button, fill) {
  const card = el("div", { class: "tp-menu", popover: "auto" });
  button.popoverTargetElement = card;
  card.addEventListener("beforetoggle", ({ newState }) => {
    if (newState !== "open") return;
    card.replaceChildren(...fill(card));
    // The card has a size only once it is open, which it is before the next frame is painted.
    requestAnimationFrame(() => placeCard(card, button));
  });
  return el("div", { class: "tp-menu-holder" }, button, card);
}

/** @type {(title: string, actions: {label: string, keys: string[]}[], notes: string[]) => HTMLElement} */
export function keyMenu(title, actions, notes) {
  const content = el(
    "div",
    { tabindex: 0, autofocus: true },
    ...actions.map(({ label, keys }) => el("div", { class: "tp-key" }, label, el("kbd", {}, keys[0]))),
    ...notes.map((note) => el("p", {}, note)),
  );
  return menu(iconButton("help", title), () => [content]);
}
