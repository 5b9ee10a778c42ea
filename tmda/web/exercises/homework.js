// Starts a homework file. Its marker judges nothing, and only says what cannot be read.

import { unpackText } from "../common/packed.js";
import { readVector, readVectors, UnreadableError } from "../common/vectors.js";
import { Page } from "./page.js";

/** @import { Answer, Homework, Marker, TypedForm } from "./types.js" */

/**
 * @param {HTMLElement} main
 * @param {Homework} homework
 */
export function start(main, homework) {
  const { sheet, variants } = homework;
  const students = sheet.blank.set.variants ? variants.map(([student]) => student) : undefined;
  new Page(main, sheet, { marker: readingMarker(homework), students }).keep();
}

/**
 * @param {Homework} homework
 * @returns {Marker}
 */
function readingMarker({ forms, variants }) {
  return async ({ student, answers, index }) => {
    const problems = forms.map((form, i) => (form ? problemOf(form, answers[i][0] ?? []) : ""));
    const marks = problems.map((problem, i) => {
      const unreadable = Number(Boolean(problem));
      return { given: answers[i].length - unreadable, right: 0, unreadable, tasks: 1, share: 0 };
    });
    const [, screens] = variants.find(([name]) => name === student) ?? variants[0];
    const screen = JSON.parse(await unpackText(screens))[index] ?? null;
    return { marks, step: 0, screen, verdict: null, problem: problems[index] ?? "" };
  };
}

/**
 * What grading would find unreadable in the first field that has such a fault.
 * @param {TypedForm} typed
 * @param {Answer} answer
 */
function problemOf({ form, size, decimals }, answer) {
  for (const [i, text] of answer.entries()) {
    const isFront = form !== "vectors" && i === answer.length - 1;
    const isInRow = form === "table" && !isFront;
    let place = isFront ? "The front" : `Field ${i + 1}`;
    if (isInRow) place = `Row ${Math.floor(i / 2) + 1}`;
    if (!text.trim()) return `${place} is not filled in yet.`;
    try {
      if (isFront) readVectors(text, size, decimals);
      else if (!isInRow || i % 2) readVector(text, size, decimals);
    } catch (error) {
      if (!(error instanceof UnreadableError)) throw error;
      return `${place}: ${error.message}`;
    }
  }
  return "";
}
