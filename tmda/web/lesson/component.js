// Starts a lesson in a Streamlit page. Its parts turn in the browser, and only another lesson is
// asked of the server.

import { Lesson } from "./lesson.js";

/** @type {WeakMap<HTMLElement, Lesson>} */
const lessons = new WeakMap();
/** @type {Lesson | undefined} The one shown last, on this visit to the page or an earlier one. */
let latest;

/**
 * The data is the lesson's name, and on a second line its JSON, which is parsed only if it is new.
 * @param {import("../common/types.js").Call<Uint8Array>} call
 */
export function mount({ parentElement, data, setTriggerValue }) {
  const [name, json] = new TextDecoder().decode(data).split("\n");
  const host = {
    openLesson: (/** @type {URL} */ address) =>
      setTriggerValue("open", Object.fromEntries(address.searchParams)),
    opensTabs: true,
  };
  if (!location.search) writeAddress(name);
  const shown = lessons.get(parentElement);
  if (shown?.root.isConnected && shown.data.name === name) {
    shown.host = host;
    shown.figure?.refresh();
  } else {
    shown?.destroy();
    latest = new Lesson(parentElement, JSON.parse(json), host);
    lessons.set(parentElement, latest);
    if (shown) latest.goToTop();
  }
  return () => lessons.get(parentElement)?.destroy();
}

/**
 * The top bar's link names no lesson. A visitor who comes back by it goes on where they left off.
 * @param {string} name
 */
function writeAddress(name) {
  const isBack = latest?.data.name === name;
  const href = isBack ? latest?.outline.hrefs[latest.part - 1] : `?lesson=${name}`;
  history.replaceState(history.state, "", href);
}
