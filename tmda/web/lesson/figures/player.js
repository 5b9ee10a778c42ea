// The player as a lesson's figure.

import { el } from "../../common/dom.js";
import { Player } from "../../player/player.js";

/** @import { CostChanger, LessonData, Lit, PlayerData } from "../types.js" */

// Any height makes a player compact. figures.css fits it to the window.
const HEIGHT = 580;

export class PlayerFigure {
  /**
   * @param {HTMLElement} holder
   * @param {PlayerData} figure
   * @param {LessonData} lesson
   * @param {CostChanger} [change]
   */
  constructor(holder, { run, step, views, stops }, { runs }, change) {
    const options = { runs: [runs[run]], views, step, height: HEIGHT, stacked: true };
    /** @type {((changes: string[]) => void) | undefined} */
    const recordAgain = change && ((changes) => change(this.player, changes));
    /** @type {Player} */
    this.player = new Player(holder, { ...options, recordAgain });
    // Going by whole iterations must not skip a step that the text is about.
    this.player.stops = [...this.player.stops, ...stops].sort((a, b) => a - b);
    // A part that starts in preprocessing is about preprocessing.
    if (step < this.player.searchStart) this.player.controls.skip.remove();
    const rewind = { type: "button", class: "ls-rewind", onclick: () => this.goToStep(step) };
    holder.append(el("button", rewind, `↺ Back to step ${step}, where this part starts`));
  }

  /**
   * The plot and the lists light a path only once the run has come to it, to give no answer away.
   * @param {Lit | null} lit
   */
  light(lit) {
    const [stage] = this.player.stages;
    const { run, position } = stage.tape;
    const step = run.steps
      .slice(0, position + 1)
      .findLast(({ path = -1 }) => lit?.name && run.paths[path]?.name === lit.name);
    stage.point(lit && { ...lit, path: step?.path });
  }

  /** @param {number} direction */
  move(direction) {
    this.goToStep(this.player.position + direction);
  }

  /** @param {number} step */
  goToStep(step) {
    this.player.jump(step);
  }

  refresh() {
    this.player.refresh();
  }

  destroy() {
    this.player.destroy();
  }
}
