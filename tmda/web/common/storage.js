// Using the browser's storage, which may fail at any time.

/**
 * Gives undefined if the browser forbids storage, if that is full, or if what it holds is no JSON.
 * @template Result
 * @param {() => Result} use
 */
export function tryStorage(use) {
  try {
    return use();
  } catch {
    return undefined;
  }
}
