// A question's fields, read as the answer file has them and filled in again from it.

/**
 * A question's entry in the answer file: no answer, or one. An answer has the keys of the chosen
 * options, or the text of each field.
 * @typedef {string[][]} Entry
 */

/** @param {Element} question */
const fieldsOf = (question) => [...question.querySelectorAll("input")];

/**
 * @param {Element} question
 * @returns {Entry}
 */
export function readEntry(question) {
  const given = fieldsOf(question).filter((field) => field.type === "text" || field.checked);
  const answer = given.map((field) => field.value);
  return answer.some((text) => text.trim()) ? [answer] : [];
}

/**
 * @param {Element} question
 * @param {unknown} entry It comes from the browser's storage, where anything may be.
 */
export function fillIn(question, entry) {
  const answer = Array.isArray(entry) && Array.isArray(entry[0]) ? entry[0] : [];
  fieldsOf(question).forEach((field, i) => {
    if (field.type === "text") field.value = String(answer[i] ?? "");
    else field.checked = answer.includes(field.value);
  });
}

/**
 * "doubtful" if a field is empty beside filled ones, or is not typed in one of the usual ways.
 * @param {Element} question
 * @returns {"open" | "doubtful" | "answered"}
 */
export function stateOf(question) {
  if (!readEntry(question).length) return "open";
  const typed = fieldsOf(question).filter((field) => field.type === "text");
  const plain = typed.every((field) => field.value.trim() && field.validity.valid);
  return plain ? "answered" : "doubtful";
}
