// The position of the page's own player, for components that follow it or move it.

const events = new EventTarget();
let shown = 0;

/** @typedef {(position: number) => void} Listener */

/**
 * The player calls this on every move.
 * @param {number} position
 */
export function announcePosition(position) {
  shown = position;
  events.dispatchEvent(new Event("moved"));
}

/**
 * Calls `listener` now and after every move, until `signal` is aborted.
 * @param {Listener} listener
 * @param {AbortSignal} signal
 */
export function followPosition(listener, signal) {
  events.addEventListener("moved", () => listener(shown), { signal });
  listener(shown);
}

/**
 * Asks the player to move, as its scrubber would.
 * @param {number} position
 */
export function requestPosition(position) {
  events.dispatchEvent(new CustomEvent("requested", { detail: position }));
}

/**
 * The player's end of `requestPosition`.
 * @param {Listener} listener
 * @param {AbortSignal} signal
 */
export function onPositionRequest(listener, signal) {
  const handle = (/** @type {Event} */ event) => listener(/** @type {CustomEvent} */ (event).detail);
  events.addEventListener("requested", handle, { signal });
}
