// The player as a lesson's figure.

import { el } from "../../common/dom.js";
import { Player } from "../../player/player.js";

/** @import { CostChanger, LessonData, Lit, PlayerData } from "../types.js" */

export class PlayerFigure extends Player {
  /**
   * @param {HTMLElement} holder
   * @param {PlayerData} figure
   * @param {LessonData} lesson
   * @param {CostChanger} [change]
   */
  constructor(holder, { run, step, views, stops }, { runs }, change) {
    /** @type {((changes: string[]) => void) | undefined} */
    const recordAgain = change && ((changes) => change(this, changes));
    super(holder, { runs: [runs[run]], views, step, stacked: true, recordAgain });
    // Going by whole iterations must not skip a step that the text is about.
    this.stops = [...this.stops, ...stops].sort((a, b) => a - b);
    // A part that starts in preprocessing is about preprocessing.
    if (step < this.searchStart) this.controls.skip.remove();
    const rewind = { type: "button", class: "ls-rewind", onclick: () => this.jump(step) };
    holder.append(el("button", rewind, `↺ Back to step ${step}, where this part starts`));
  }

  /**
   * The plot and the lists light a path only once the run has come to it, to give no answer away.
   * @param {Lit | null} lit
   */
  light(lit) {
    const [stage] = this.stages;
    const { run, position } = stage.tape;
    const step = run.steps
      .slice(0, position + 1)
      .findLast(({ path = -1 }) => lit?.name && run.paths[path]?.name === lit.name);
    stage.point(lit && { ...lit, path: step?.path });
  }

  /** @param {number} direction */
  move(direction) {
    this.jump(this.position + direction);
  }
}
