// The visitor's place in one run, found again in another run on the same graph.

/** @import { Tape } from "./tape.js" */
/** @import { Run, Step } from "./types.js" */

/**
 * The step of `run` that is most like the tape's: in the same iteration, or the same phase of
 * preprocessing, and about the same line and path if there is such a step.
 * @param {Tape} tape
 * @param {Run} run
 */
export function samePlace({ run: earlier, position, step }, run) {
  const last = run.steps.length - 1;
  if (!position) return 0;
  if (position === earlier.steps.length - 1) return last;

  const inPhase = (/** @type {Run} */ { steps }) =>
    [...steps.keys()].filter((number) => number && phaseOf(steps[number]) === phaseOf(step));
  const numbers = inPhase(run);
  if (!numbers.length) return step.iteration ? last : 0;

  const pathOf = (/** @type {Run} */ { paths }, /** @type {Step} */ { path = -1, node }) =>
    paths[path]?.name ?? node;
  const offset = inPhase(earlier).indexOf(position);
  if (!offset) return numbers[0];
  const guess = numbers[Math.min(offset, numbers.length - 1)];
  const byDistance = numbers.toSorted((a, b) => Math.abs(a - guess) - Math.abs(b - guess));
  const alike = byDistance.filter((n) => pathOf(run, run.steps[n]) === pathOf(earlier, step));
  return alike.find((number) => run.steps[number].line === step.line) ?? alike[0] ?? guess;
}

/** @type {(step: Step) => number | string} */
const phaseOf = ({ iteration, path }) => iteration || (path === undefined ? "prepare" : "start");
