// What the browser keeps: under each key, answer files with a form feed between them, the newest
// last. JSON escapes a form feed, so it is in no file.

import { tryStorage } from "../common/storage.js";

/** @import { Answer, AnswerFile, Sheet } from "./types.js" */
/** @typedef {AnswerFile & {drafts?: [number, number, Answer][], score?: string}} Stored */

const MOST_SETS = 20;

/** @type {(key: string) => any[]} Anything may be in the browser's storage. */
function readValues(key) {
  const texts = tryStorage(() => localStorage.getItem(key))?.split("\f") ?? [];
  return texts.map((text) => Object(tryStorage(() => JSON.parse(text))));
}

/** @type {(key: string) => Stored[]} */
export const readStored = (key) =>
  readValues(key).filter((file) => Array.isArray(file.set?.kinds) && Array.isArray(file.answers));

// A practice page and a homework file have version 2, in keys such as "tmda.practice.2.SET".
const hasVersion1 = (/** @type {string} */ key) => key.includes(".2.");
const keyOfVersion1 = (/** @type {string} */ key) => key.replace(".2.", ".1.");
const readVersion1 = (/** @type {string} */ key) => readValues(keyOfVersion1(key))[0] ?? {};

/** @type {(key: string) => unknown} The score on a practice page, if it was begun. */
export const storedScore = (key) => (readStored(key).at(-1) ?? readVersion1(key)).score;

/** @type {(file: AnswerFile) => string} A title is no part of what a set is. */
export const setKey = ({ set }) =>
  JSON.stringify(set, ["kinds", "difficulty", "count", "seed", "variants", "graph", "points"]);

/** @type {(file: AnswerFile) => string} With variants, each student has answers of their own. */
export const variantOf = ({ set, student }) => (set.variants ? String(student).toLowerCase() : "");

/**
 * Every attempt at this set, the newest last.
 * @param {Sheet} sheet
 */
export function attemptsAt(sheet) {
  return allStored(sheet).filter((file) => setKey(file) === setKey(sheet.blank));
}

/**
 * @param {Sheet} sheet
 * @returns {Stored[]}
 */
function allStored({ storageKey, blank }) {
  const files = readStored(storageKey);
  if (files.length || !hasVersion1(storageKey)) return files;
  const { student = "", answers } = readVersion1(storageKey);
  // A practice page stored its answers, and a homework file those of each variant, as "for Ada".
  if (Array.isArray(answers)) return [{ ...blank, answers }];
  const attempts = Object.entries(answers ?? {}).map(([variant, own]) => {
    const name = blank.set.variants ? variant.slice("for ".length) : student;
    return { ...blank, student: name, answers: own };
  });
  return attempts.sort((a, b) => Number(a.student === student) - Number(b.student === student));
}

/**
 * Takes the place of the earlier attempt at this set and variant. Returns whether that worked.
 * @param {Sheet} sheet
 * @param {Stored} file
 */
export const store = (sheet, file) => write(sheet, [...othersThan(sheet, file), file]);

/** @type {(sheet: Sheet, file: Stored) => boolean} */
export const erase = (sheet, file) => write(sheet, othersThan(sheet, file));

/** @type {(sheet: Sheet, file: Stored) => Stored[]} */
const othersThan = (sheet, file) =>
  allStored(sheet).filter(
    (other) => setKey(other) !== setKey(file) || variantOf(other) !== variantOf(file),
  );

/**
 * @param {Sheet} sheet
 * @param {Stored[]} files
 */
function write({ storageKey }, files) {
  const newestSets = [...new Set(files.map(setKey).reverse())].slice(0, MOST_SETS);
  const kept = files.filter((file) => newestSets.includes(setKey(file)));
  const isWritten = tryStorage(() => {
    localStorage.setItem(storageKey, kept.map((file) => JSON.stringify(file)).join("\f"));
    if (hasVersion1(storageKey)) localStorage.removeItem(keyOfVersion1(storageKey));
    return true;
  });
  return isWritten ?? false;
}
