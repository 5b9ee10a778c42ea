// The page's own player, and the address that says what it plays.

import { followTheme } from "../common/page_theme.js";
import { Player } from "../player/player.js";
import { unpack } from "../player/standalone.js";
import { hasPython, showNotice } from "./python.js";

/** @import { Options } from "../player/types.js" */
/** @import { Query } from "./types.js" */

/** Where the student's drawing is stored. No server has to be told of it, so it has no cookie. */
export const DRAWING = { key: "tmda.site.graph.1", lasting: true };
export const NOT_PREPARED =
  "This site has only prepared runs, so part of your link is left out.";

/** @returns {Query} */
export const addressFields = () => Object.fromEntries(new URLSearchParams(location.search));
/** @type {(page: string, query: Query) => string} */
export const addressOf = (page, query) => `${page}?${new URLSearchParams(query)}`;

/**
 * @template {{options: Options | string | null}} View
 */
export class Playing {
  /** @type {Player | undefined} */
  player;
  /** Counts the requests, so that a slow answer never replaces a later one. */
  latest = 0;

  /**
   * @param {HTMLElement} holder
   * @param {(query: Query) => Promise<View>} viewFor
   * @param {(view: View) => Query} showAround Shows all but the player, and gives the view's link.
   */
  constructor(holder, viewFor, showAround) {
    this.holder = holder;
    this.viewFor = viewFor;
    this.showAround = showAround;
    followTheme(() => this.player?.refresh());
    addEventListener("popstate", () => this.show(addressFields()));
  }

  /**
   * A choice by the visitor, which Back undoes. They keep their place in the run.
   * @param {Query} query
   */
  go(query) {
    clearTimeout(this.player?.urlTimer); // or it would write the old run into the new address
    history.pushState(null, "", addressOf("", query));
    return this.show(query);
  }

  /** @param {Query} asked */
  async show(asked) {
    const request = ++this.latest;
    try {
      const view = await this.viewFor(asked);
      const options = typeof view.options === "string" ? await unpack(view.options) : view.options;
      if (request !== this.latest) return;
      const [earlier, query] = [this.player, this.showAround(view)];
      earlier?.destroy();
      if (!options) return;
      const step = "step" in asked ? Number(asked.step) || 0 : null;
      const offline = location.protocol === "file:";
      const recordAgain = (/** @type {string[]} */ changes) =>
        this.go({ ...query, change: changes.join(";") });
      const host = { step, query, offline, ...(hasPython && { recordAgain }) };
      this.player = new Player(this.holder, { ...options, ...host }, earlier);
    } catch (error) {
      if (request !== this.latest) return;
      showNotice(error);
      this.player?.whatIf.show();
      this.player?.updateUrl(); // back to the run that is still shown
    }
  }
}

/**
 * For a player inside a lesson or a question, whose text is about the costs as they are: the changed
 * run opens in a tab of its own.
 * @param {Query | null | undefined} query That of the run, if a link can hold it.
 */
export function costChanger(query) {
  if (!hasPython || !query) return undefined;
  return (/** @type {Player} */ player, /** @type {string[]} */ changes) => {
    const place = { change: changes.join(";"), step: String(player.position) };
    open(addressOf("step-through.html", { ...query, ...place }));
    player.whatIf.show();
  };
}
