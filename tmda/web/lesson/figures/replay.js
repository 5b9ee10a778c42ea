// The lesson's replay: as a figure, and as a map that shows one route of its front.

import { el } from "../../common/dom.js";
import { decodeBase85 } from "../../common/packed.js";
import { unpack } from "../../replay/data.js";
import { MapView } from "../../replay/map.js";
import { Replay } from "../../replay/replay.js";

/** @import { Theme } from "../../common/types.js" */
/** @import { ReplayData } from "../../replay/types.js" */
/** @import { Frame, LessonData } from "../types.js" */

// Any height makes a replay compact. figures.css fits it to the window.
const HEIGHT = 600;

const unpackReplay = (/** @type {LessonData} */ { replay }) =>
  unpack(decodeBase85(replay?.packed ?? ""));

/** The credit that the map's licence asks for. */
export const creditOf = (/** @type {LessonData} */ { replay }) =>
  el("p", { class: "ls-credit" }, replay?.description);

export class ReplayFigure {
  /** @type {Replay | null} */
  replay = null;

  /**
   * @param {HTMLElement} holder
   * @param {LessonData} lesson
   */
  constructor(holder, lesson) {
    unpackReplay(lesson).then((data) => {
      if (!holder.isConnected) return;
      this.replay = new Replay(holder, data, HEIGHT);
      holder.append(creditOf(lesson));
    });
  }

  light() {
    // The text names nothing on the map.
  }

  /** @param {number} direction */
  move(direction) {
    this.replay?.jump(this.replay.tick + direction);
  }

  refresh() {
    this.replay?.refresh();
  }

  destroy() {
    this.replay?.destroy();
  }
}

export class RouteMap {
  element = el("div", { class: "ls-map" });
  /** @type {{view: MapView, data: ReplayData} | null} Null until the replay is unpacked. */
  map = null;
  /** @type {Theme | null} */
  theme = null;

  /**
   * @param {LessonData} lesson
   * @param {() => void} onReady
   */
  constructor(lesson, onReady) {
    unpackReplay(lesson).then((data) => {
      if (!data.map) return;
      // With no lights, the map has only its streets.
      this.map = { view: new MapView(data.map, [], "route"), data };
      this.element.append(this.map.view.element);
      onReady();
    });
  }

  /**
   * @param {Frame} frame
   * @param {Theme} theme It is a new object whenever the sizes have changed too.
   */
  draw({ route }, theme) {
    if (!this.map) return;
    const { view, data } = this.map;
    if (theme !== this.theme) view.measure(theme);
    this.theme = theme;
    const spots = data.runs[0].finds[route ?? -1]?.route ?? null;
    view.draw(theme, { frame: 0, isSearching: false, route: spots, isPicked: true });
  }
}
