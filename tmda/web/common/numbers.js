// Arithmetic that every drawing needs.

/**
 * `low` wins if it is above `high`.
 * @type {(value: number, low: number, high: number) => number}
 */
export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/** @type {(a: number[], b: number[]) => number} */
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/**
 * The first of the options that cost least.
 * @template Option
 * @param {Option[]} options
 * @param {(option: Option) => number} costOf
 */
export function cheapest(options, costOf) {
  const costs = options.map(costOf);
  return options[costs.indexOf(Math.min(...costs))];
}
