// The marker of a practice page: it looks each answer up in the key that Python wrote.

import { readVector, readVectors, UnreadableError } from "../common/vectors.js";

/** @import { Key, ManyKey, PointsKey, VectorFault, VectorsKey, Verdict } from "./types.js" */
/** @import { Answer, Marker, Practice } from "./types.js" */

const NONE = "none";
const SAYS_NONE = /^[ ."']*(none|no path|-)[ ."']*$/i;

/**
 * Replies as marker.py does.
 * @param {Practice} practice
 * @returns {Marker}
 */
export function keyMarker({ questions, runs, queries }) {
  return async ({ answers, index, step: wanted, wantsRun }) => {
    const results = questions.map(({ tasks }, i) =>
      tasks.slice(0, answers[i].length).map(({ key }, n) => verdictOrProblem(key, answers[i][n])),
    );
    const marks = results.map((own, i) => {
      const verdicts = own.filter((result) => typeof result !== "string");
      const [right, tasks] = [verdicts.filter((v) => v.right).length, questions[i].tasks.length];
      const unreadable = own.length - verdicts.length;
      return { given: verdicts.length, right, unreadable, tasks, share: right / tasks };
    });
    const reply = { marks, step: 0, screen: null, verdict: null, problem: "" };
    if (index >= questions.length) return reply;

    const { tasks, ending, run } = questions[index];
    const step = ending ? Math.min(wanted, results[index].length) : 0;
    if (step === tasks.length) return { ...reply, step, screen: ending };
    const [{ screen, answer }, result = ""] = [tasks[step], results[index][step]];
    if (typeof result === "string") return { ...reply, step, screen, problem: result };
    const verdict = { ...result, answer };
    const explanation = wantsRun && { run: runs[run], query: queries[run] };
    return { ...reply, step, screen, verdict, ...explanation };
  };
}

/** @type {(key: Key, answer: Answer) => Verdict | string} */
function verdictOrProblem(key, answer) {
  try {
    return mark(key, answer);
  } catch (error) {
    if (error instanceof UnreadableError) return error.message;
    throw error;
  }
}

/**
 * Throws an UnreadableError for an answer that is neither right nor wrong.
 * @param {Key} key
 * @param {string[]} answer The chosen options, or the text of each field.
 * @returns {Verdict}
 */
function mark(key, answer) {
  switch (key.form) {
    case "one":
      if (!Object.hasOwn(key.verdicts, answer[0])) {
        throw new UnreadableError("Choose one of the options.");
      }
      return key.verdicts[answer[0]];
    case "many":
      if (!answer.length || !answer.every((option) => Object.hasOwn(key.faults, option))) {
        throw new UnreadableError("Mark at least one of the options.");
      }
      return joined(key.right, listedFaults(key, new Set(answer)));
    case "points":
      return markPoints(key, answer);
    case "vectors":
      return markVectors(key, answer);
  }
}

/**
 * The fault of each item that is given though it is not in the solution, or the other way round.
 * @param {ManyKey | PointsKey} key
 * @param {Set<string>} given
 */
function listedFaults({ faults, solution }, given) {
  const wrong = Object.keys(faults).filter((item) => given.has(item) !== solution.includes(item));
  return wrong.map((item) => faults[item]);
}

/**
 * @param {PointsKey} key
 * @param {string[]} answer
 */
function markPoints(key, answer) {
  const given = readVectors(answer.join("\n"), key.size, key.decimals);
  const unlisted = [...given].filter((point) => !Object.hasOwn(key.faults, point));
  const otherFaults = unlisted.map((point) => faultOf(point, key.otherFault));
  return joined(key.right, [...listedFaults(key, given), ...otherFaults]);
}

/**
 * @param {VectorsKey} key
 * @param {string[]} answer
 */
function markVectors({ fields, size, decimals, orNone, right }, answer) {
  const saysNone = orNone && SAYS_NONE.test(answer.join(""));
  const faults = fields.flatMap(({ label, solution, fault }, i) => {
    try {
      const given = saysNone ? NONE : readVector(answer[i] ?? "", size, decimals);
      return given === solution ? [] : [faultOf(given, fault)];
    } catch (error) {
      if (error instanceof UnreadableError) error.message = `${label}: ${error.message}`;
      throw error;
    }
  });
  return joined(right, faults);
}

/**
 * @param {string} vector
 * @param {VectorFault} fault
 * @returns {Verdict}
 */
function faultOf(vector, { pieces, hint, step }) {
  return { right: false, reason: pieces.join(vector.replaceAll(" ", "\u00a0")), hint, step };
}

/**
 * One verdict with a line for each fault, or `right` if there is no fault.
 * @param {Verdict} right
 * @param {Verdict[]} faults
 */
function joined(right, faults) {
  if (!faults.length) return right;
  const reason = faults.map((fault) => fault.reason).join("\n");
  const hints = new Set(faults.map((fault) => fault.hint));
  return { ...faults[0], reason, hint: [...hints].join(" ") };
}
