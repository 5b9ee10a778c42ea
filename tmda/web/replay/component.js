// Starts a replay in a Streamlit page.

import { unpack } from "./data.js";
import { Replay } from "./replay.js";

/** @type {WeakMap<HTMLElement, {identity: string, replay: Replay}>} */
const shown = new WeakMap();

/**
 * A rerun or a change of theme keeps the replay, and with it the position and the pick.
 * @param {import("../common/types.js").Call<Uint8Array<ArrayBuffer>>} call
 */
export function mount({ parentElement, data, signal }) {
  const lineEnd = data.indexOf("\n".charCodeAt(0));
  const identity = new TextDecoder().decode(data.subarray(0, lineEnd));
  const remove = () => {
    shown.get(parentElement)?.replay.destroy();
    shown.delete(parentElement);
  };
  const before = shown.get(parentElement);
  if (before?.identity === identity && before.replay.root.isConnected) {
    before.replay.refresh();
    return remove;
  }
  unpack(data.subarray(lineEnd + 1)).then((unpacked) => {
    if (signal.aborted) return;
    remove();
    const replay = new Replay(parentElement, unpacked, JSON.parse(identity).height);
    shown.set(parentElement, { identity, replay });
  });
  return remove;
}
