// A lesson's page.

import { followTheme } from "../common/page_theme.js";
import { Lesson } from "../lesson/lesson.js";
import { costChanger } from "./playing.js";

/**
 * @param {HTMLElement} main
 * @param {{lesson: import("../lesson/types.js").LessonData,
 *   queries: (import("./types.js").Query | null)[]}} data Each part may have a link for its run.
 */
export function start(main, { lesson, queries }) {
  const shown = new Lesson(main, lesson, { costChanger: (part) => costChanger(queries[part - 1]) });
  followTheme(() => shown.figure?.refresh());
}
