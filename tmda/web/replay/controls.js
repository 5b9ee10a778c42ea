// The replay's buttons and keys. They look and work as the player's do.

import { el } from "../common/dom.js";
import { icon, iconButton } from "../common/icons.js";

/** @import { Replay } from "./replay.js" */

const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 4];
const LEAP = 20;

/** @type {Record<string, {label: string, keys: string[], act: (replay: Replay) => void}>} */
export const ACTIONS = {
  first: { label: "Start", keys: ["Home"], act: (r) => r.jump(0) },
  back: { label: "Previous frame", keys: ["←"], act: (r) => r.jump(r.tick - 1) },
  play: { label: "Play", keys: ["Space"], act: (r) => r.setPlaying(!r.playing) },
  forward: { label: "Next frame", keys: ["→"], act: (r) => r.jump(r.tick + 1) },
  last: { label: "End", keys: ["End"], act: (r) => r.jump(r.last) },
  // Page Up and Page Down are what a presenter's clicker sends.
  leapBack: { label: "Leap back", keys: ["Shift ←", "PageUp"], act: (r) => r.jump(r.tick - LEAP) },
  leap: { label: "Leap on", keys: ["Shift →", "PageDown"], act: (r) => r.jump(r.tick + LEAP) },
  previousPoint: { label: "Previous point", keys: ["Shift ↑"], act: (r) => r.pickNeighbour(-1) },
  nextPoint: { label: "Next point", keys: ["Shift ↓"], act: (r) => r.pickNeighbour(1) },
  projector: { label: "Projector mode", keys: ["P"], act: (r) => r.setProjecting(!r.projecting) },
  escape: {
    label: "Let go of a point, or leave projector mode",
    keys: ["Esc"],
    act: (r) => r.escape(),
  },
};

export class Controls {
  /** @param {Replay} replay */
  constructor(replay) {
    this.replay = replay;
    const button = (/** @type {string} */ name, picture = name) => {
      const { label, keys, act } = ACTIONS[name];
      return iconButton(picture, label, () => act(replay), keys[0]);
    };
    this.backward = [button("first"), button("back")];
    this.onward = [button("forward"), button("last")];
    this.play = button("play");
    this.play.classList.add("tp-primary");
    this.projector = button("projector");
    // The front's panel shows these.
    this.points = [button("previousPoint", "back"), button("nextPoint", "forward")];

    const oninput = () => replay.jump(Number(this.slider.value));
    const label = "Position in the search";
    this.slider = el("input", { type: "range", max: replay.last, "aria-label": label, oninput });
    const speeds = SPEEDS.map((speed) => el("option", { selected: speed === 1 }, `${speed}×`));
    const speed = el("select", { "aria-label": "Speed", title: "Speed" }, ...speeds);
    speed.addEventListener("change", () => (replay.speed = SPEEDS[speed.selectedIndex]));
    this.element = el(
      "div",
      { class: "tp-controls", role: "group", "aria-label": "Replay controls" },
      el("div", { class: "tp-transport" }, ...this.backward, this.play, ...this.onward),
      speed,
      el("div", { class: "tp-scrubber" }, this.slider),
      this.projector,
      this.help(),
    );
  }

  /** A button that opens a card with the keys, and with what the counters mean. */
  help() {
    const { counters } = this.replay.data.labels;
    const card = el(
      "div",
      { class: "tp-menu", popover: "auto" },
      ...Object.values(ACTIONS).map(({ label, keys }) =>
        el("div", { class: "tp-key" }, label, el("kbd", {}, keys[0])),
      ),
      ...Object.values(counters).map(([name, meaning]) => el("p", {}, `${name}: ${meaning}`)),
    );
    const button = iconButton("help", "Keys and counters", () => {
      const { right, bottom } = button.getBoundingClientRect();
      card.style.inset = `${bottom + 4}px ${Math.max(innerWidth - right, 4)}px auto auto`;
      card.style.maxHeight = `${innerHeight - bottom - 12}px`;
    });
    button.popoverTargetElement = card;
    return el("div", { class: "tp-menu-holder" }, button, card);
  }

  show() {
    const { tick, last, playing, projecting, data } = this.replay;
    this.slider.value = String(tick);
    this.slider.ariaValueText = `${data.clock[tick].toLocaleString("en")} ${data.labels.clock}`;
    this.slider.style.setProperty("--done", `${(100 * tick) / last}%`);
    // A disabled button would lose the focus, and with it the keys.
    for (const button of this.backward) button.ariaDisabled = String(tick === 0);
    for (const button of this.onward) button.ariaDisabled = String(tick === last);
    this.projector.ariaPressed = String(projecting);
    const action = playing ? "Pause" : "Play";
    if (this.play.ariaLabel === action) return;
    this.play.ariaLabel = action;
    this.play.replaceChildren(icon(action.toLowerCase()));
  }
}
