// What the browser keeps of a practice set. The course site's front page shows the score too.

/**
 * @param {string} key
 * @returns {{answers?: unknown, score?: unknown}}
 */
export function readStored(key) {
  try {
    return Object(JSON.parse(localStorage.getItem(key) ?? "{}"));
  } catch {
    return {}; // the browser forbids storage, or has something else there
  }
}

/**
 * Returns whether the browser took it.
 * @param {string} key
 * @param {import("./attempt.js").Attempt} attempt
 */
export function store(key, { answers, score }) {
  try {
    if (answers.flat().length) localStorage.setItem(key, JSON.stringify({ answers, score }));
    else localStorage.removeItem(key);
    return true;
  } catch {
    return false;
  }
}
