// The page of one graph. It plays a prepared run where it has one, and asks Python for any other.

import { el, setText } from "../common/dom.js";
import { part } from "../common/html.js";
import { menu } from "../common/play_bar.js";
import { DraftHistory } from "../editor/history.js";
import { addressFields, addressOf, DRAWING, NOT_PREPARED, Playing } from "./playing.js";
import { askPython, hasPython, showNotice } from "./python.js";

/** @import { Query, RunPage, RunView } from "./types.js" */

const NEED_PYTHON = ["change", "off", "source", "target"];

/**
 * @param {HTMLElement} main
 * @param {RunPage | null} page
 */
export function start(main, page) {
  /** @type {Playing<RunView>} */
  const playing = new Playing(main, viewFor, showAround);

  /** @param {Query} query */
  async function viewFor(query) {
    if (!page) return askPython("run", { query, draft: new DraftHistory(DRAWING).draft });
    const { prepared, usual, sample, document } = page;
    const algorithm = query.algorithm?.toLowerCase() ?? usual;
    const isPrepared = Object.hasOwn(prepared, algorithm);
    if (isPrepared && !NEED_PYTHON.some((field) => query[field])) return prepared[algorithm];
    if (hasPython) return askPython("run", { query: { ...query, sample }, document });
    return { ...prepared[isPrepared ? algorithm : usual], notice: NOT_PREPARED };
  }

  /** @param {RunView} view */
  function showAround(view) {
    const query = page ? view.how : { ...view.graph, ...view.how };
    if (!page) setText(part(main, "title"), view.title);
    setText(part(main, "description"), view.description);
    showNotice(view.notice);
    const nav = part(main, "choices");
    const focused = nav.contains(document.activeElement) && document.activeElement?.id;
    const isSwitching = nav.querySelector(":popover-open input") !== null;
    nav.replaceChildren(...algorithmLinks(view, query));
    if (hasPython && view.toggles.length) nav.append(switchMenu(view, query));
    if (isSwitching) document.getElementById("switches")?.click();
    // A drawing that is too large for a link is on the Build page already.
    if (hasPython && (!page || Object.keys(view.graph).length))
      nav.append(el("a", { href: addressOf("build.html", { ...view.graph, ...view.how }) }, "Edit"));
    if (focused) document.getElementById(focused)?.focus();
    return query;
  }

  /** @type {(view: RunView, query: Query) => HTMLElement[]} */
  function algorithmLinks({ algorithms }, query) {
    const linkTo = (/** @type {RunView["algorithms"][0]} */ { name, title }) => {
      const wanted = { ...query, algorithm: name };
      const onclick = (/** @type {MouseEvent} */ event) => {
        if (event.ctrlKey || event.metaKey || event.shiftKey) return;
        event.preventDefault();
        playing.go(wanted);
      };
      const current = name === query.algorithm && "page";
      const attributes = { href: addressOf("", wanted), "aria-current": current, onclick };
      return el("a", { id: `algorithm-${name}`, ...attributes }, title);
    };
    const others = algorithms.filter(({ isInSight }) => !isInSight).map(linkTo);
    const inSight = algorithms.filter(({ isInSight }) => isInSight).map(linkTo);
    return others.length ? [...inSight, menu(el("button", {}, "Others"), () => others)] : inSight;
  }

  /** @type {(view: RunView, query: Query) => HTMLElement} */
  function switchMenu({ toggles, switchesLabel }, query) {
    // Shared by the boxes, since a second one may be clicked before Python has answered.
    const off = new Set(query.off?.split(","));
    const rows = toggles.map(({ name, title, purpose, on, disabled }) => {
      const onchange = () => {
        if (!off.delete(name)) off.add(name);
        playing.go({ ...query, off: [...off].join(",") });
      };
      const box = { id: `switch-${name}`, type: "checkbox", checked: on, disabled, onchange };
      return el("label", {}, el("input", box), title, el("small", {}, purpose));
    });
    return menu(el("button", { id: "switches" }, switchesLabel), () => rows);
  }

  return playing.show(addressFields());
}
