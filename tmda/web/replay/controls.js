// The replay's buttons and keys. They look and work as the player's do.

import { el } from "../common/dom.js";
import { keyMenu, PlayBar, speedChoice } from "../common/play_bar.js";
import { COUNTERS } from "./run.js";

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

/** @extends {PlayBar<Replay>} */
export class Controls extends PlayBar {
  /** @param {Replay} replay */
  constructor(replay) {
    super(replay, ACTIONS, ["first", "back"], ["forward", "last"]);
    // The front's panel shows these.
    this.points = [this.button("previousPoint", "back"), this.button("nextPoint", "forward")];
    this.slider.ariaLabel = "Position in the search";
    this.slider.oninput = () => replay.jump(Number(this.slider.value));
    const counters = COUNTERS.map(([, label, meaning]) => `${label}: ${meaning}`);
    this.element = el(
      "div",
      { class: "tp-controls", role: "group", "aria-label": "Replay controls" },
      this.transport,
      speedChoice(SPEEDS, replay.speed, (speed) => (replay.speed = speed)),
      el("div", { class: "tp-scrubber" }, this.slider),
      this.projector,
      keyMenu("Keys and counters", Object.values(ACTIONS), counters),
    );
  }

  show() {
    const { tick, last, playing, projecting, data } = this.player;
    this.showPosition(tick, last, playing);
    this.slider.ariaValueText = `${data.clock[tick].toLocaleString("en")} extractions`;
    this.projector.ariaPressed = String(projecting);
  }
}
