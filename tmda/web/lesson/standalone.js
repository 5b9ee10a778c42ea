// Starts a lesson in a page that needs no server.

import { Lesson } from "./lesson.js";

/**
 * @param {HTMLElement} main
 * @param {import("./types.js").LessonData} data
 */
export function start(main, data) {
  const lesson = new Lesson(main, data, {});
  const theme = matchMedia("(prefers-color-scheme: dark)");
  theme.addEventListener("change", () => lesson.figure?.refresh());
}
