// Which parts the visitor has answered rightly. The browser keeps them, and no server does.

import { tryStorage } from "../common/storage.js";

// The 1 is the version of the format: a JSON list of [the lesson's name, the part's number].
const STORED_AS = "tmda.lessons.1";

/** @typedef {[lesson: string, part: number]} Bookmark */

/** @type {Bookmark[]} The ticks that the browser refused to store. They last as long as the page. */
const unstored = [];

/** @returns {Bookmark[]} A visitor can put anything in their storage, so the rest is passed over. */
export function storedTicks() {
  const stored = tryStorage(() => JSON.parse(localStorage.getItem(STORED_AS) ?? "[]"));
  const isPlace = (/** @type {unknown} */ place) =>
    Array.isArray(place) && typeof place[0] === "string" && Number.isInteger(place[1]);
  return [...(Array.isArray(stored) ? stored.filter(isPlace) : []), ...unstored];
}

/** @type {(lesson: string, part: number) => boolean} */
export const isTicked = (lesson, part) =>
  storedTicks().some(([name, number]) => name === lesson && number === part);

/** @type {(lesson: string, part: number) => void} */
export function tick(lesson, part) {
  if (isTicked(lesson, part)) return;
  try {
    localStorage.setItem(STORED_AS, JSON.stringify([...storedTicks(), [lesson, part]].sort()));
  } catch {
    unstored.push([lesson, part]);
  }
}
