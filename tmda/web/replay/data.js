// Reads what Python packed, and looks up where a run stands at a tick.

import { inflate } from "../common/packed.js";

/** @import { Find, ReplayData, Run } from "./types.js" */

export const SIDES = ["from the source", "from the target"];
/** @type {Record<string, Uint8ArrayConstructor | Uint16ArrayConstructor | Float32ArrayConstructor>} */
const ARRAYS = { uint8: Uint8Array, uint16: Uint16Array, float32: Float32Array };

/**
 * @param {Uint8Array<ArrayBuffer>} packed
 * @returns {Promise<ReplayData>}
 */
export async function unpack(packed) {
  const buffer = await inflate(packed);
  const textLength = new DataView(buffer).getUint32(0, true);
  const text = new TextDecoder().decode(new Uint8Array(buffer, 4, textLength));
  return JSON.parse(text, (_, value) =>
    value?.dtype
      ? new ARRAYS[value.dtype](buffer, 4 + textLength + value.start, value.length)
      : value,
  );
}

/**
 * How `run` found `point`, or null if it has not found it by `tick`.
 * @param {Run} run
 * @param {number | null} point
 * @param {number} tick
 * @returns {Find | null}
 */
export function findOf(run, point, tick) {
  const find = point === null ? null : run.finds[point];
  return find && find.at <= run.extractions[run.frameAt[tick]] ? find : null;
}

/**
 * The points that any of `runs` has found by `tick`, in lexicographic order.
 * @param {Run[]} runs
 * @param {number} tick
 */
export function foundPoints(runs, tick) {
  return [...runs[0].finds.keys()].filter((point) => runs.some((run) => findOf(run, point, tick)));
}

/**
 * The point that was found last by `tick`, or null before the first.
 * @param {Run[]} runs
 * @param {number} tick
 */
export function newestPoint(runs, tick) {
  let [newest, latest] = [/** @type {number | null} */ (null), -1];
  for (const run of runs) {
    for (const point of run.finds.keys()) {
      const at = findOf(run, point, tick)?.at ?? -1;
      if (at >= 0 && at >= latest) [newest, latest] = [point, at];
    }
  }
  return newest;
}

/** @param {string[]} texts */
export const longest = (texts) => texts.reduce((a, b) => (b.length > a.length ? b : a), "");
