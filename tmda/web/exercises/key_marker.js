// The marker of a page with no server. It reads each answer as forms.py does, and looks it up in
// the task's key. A homework file has no keys, so there it only says what cannot be read.

import { unpackText } from "../common/packed.js";
import { readVector, readVectors, UnreadableError } from "../common/vectors.js";

/** @import { Answer, Form, Key, Marker, Prepared, PreparedTask, Variant } from "./types.js" */

const SAYS_NONE = /^[ ."']*(none|no path|-)[ ."']*$/i;

/**
 * Replies as marker.py does.
 * @param {Prepared} prepared
 * @returns {Marker}
 */
export function keyMarker({ variants }) {
  /** @type {Variant[]} */
  const unpacked = [];
  return async ({ student, answers, index, step: wanted, wantsRun }) => {
    const own = Math.max(0, variants.findIndex(([name]) => name === student));
    unpacked[own] ??= JSON.parse(await unpackText(variants[own][1]));
    const { questions, runs } = unpacked[own];
    const results = questions.map(({ tasks }, i) =>
      tasks.slice(0, answers[i].length).map((task, n) => judged(task, answers[i][n])),
    );
    const marks = results.map((tried, i) => {
      const unreadable = tried.filter(({ problem }) => problem).length;
      const right = tried.filter(({ verdict }) => verdict?.right).length;
      const tasks = questions[i].tasks.length;
      return { given: tried.length - unreadable, right, unreadable, tasks, share: right / tasks };
    });
    const reply = { marks, step: 0, screen: null, verdict: null, problem: "" };
    if (index >= questions.length) return reply;

    const { tasks, ending, run = -1 } = questions[index];
    const step = ending ? Math.min(wanted, results[index].length) : 0;
    if (step === tasks.length) return { ...reply, step, screen: ending };
    const result = results[index][step];
    const explanation = wantsRun && result?.verdict && runs[run];
    return { ...reply, step, screen: tasks[step].screen, ...result, ...explanation };
  };
}

/**
 * @param {PreparedTask} task
 * @param {Answer} answer
 */
function judged({ form, key }, answer) {
  try {
    const given = read(form, answer);
    return { problem: "", verdict: key ? verdictOn(given, form, key) : null };
  } catch (error) {
    if (!(error instanceof UnreadableError)) throw error;
    return { problem: error.message, verdict: null };
  }
}

/**
 * The chosen options, the vector in each field, or the points of a front.
 * @param {Form} form
 * @param {Answer} answer
 * @returns {string[]}
 */
function read({ name, labels, size, decimals, orNone }, answer) {
  /** @type {<Read>(place: string, text: string, how: (text: string, size: number, decimals: boolean) => Read) => Read} */
  const field = (place, text, how) => {
    if (!text.trim()) throw new UnreadableError(`${place} is not filled in yet.`);
    try {
      return how(text, size, decimals);
    } catch (error) {
      if (error instanceof UnreadableError) error.message = `${place}: ${error.message}`;
      throw error;
    }
  };
  switch (name) {
    case "TypeVectors":
      if (orNone && SAYS_NONE.test(answer.join(""))) return ["none"];
      return labels.map((label, i) => field(label, answer[i] ?? "", readVector));
    case "TypePoints":
      return [...field("The front", answer.join("\n"), readVectors)];
    case "FillTable":
      for (let row = 1; 2 * row < answer.length; row++) {
        field(`Row ${row}`, answer[2 * row - 2], String);
        field(`Row ${row}`, answer[2 * row - 1], readVector);
      }
      return [...field("The front", answer.at(-1) ?? "", readVectors)];
  }
  if (answer.length && answer.every((option) => labels.includes(option))) return answer;
  const what = name === "PickOne" ? "Choose one" : "Mark at least one";
  throw new UnreadableError(`${what} of the options.`);
}

/**
 * One verdict, with a line for each part of the answer that differs from the solution.
 * @param {string[]} given
 * @param {Form} form
 * @param {Key} key
 */
function verdictOn(given, { name, labels }, { solution, right, verdicts }) {
  /** @type {(part: string, typed: string) => typeof right} */
  const about = (part, typed) => {
    const verdict = verdicts[part] ?? verdicts[""];
    return { ...verdict, reason: verdict.reason.replaceAll("\0", typed.replaceAll(" ", "\u00a0")) };
  };
  const faults =
    name === "TypeVectors"
      ? given.flatMap((vector, i) => (vector === solution[i] ? [] : about(labels[i], vector)))
      : [...new Set([...Object.keys(verdicts), ...given])]
          .filter((part) => given.includes(part) !== solution.includes(part))
          .map((part) => about(part, part));
  if (!faults.length) return right;
  const reason = faults.map((fault) => fault.reason).join("\n");
  const hints = new Set(faults.map((fault) => fault.hint));
  return { ...faults[0], reason, hint: [...hints].join(" ") };
}
