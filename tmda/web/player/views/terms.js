// Text in which each symbol explains itself.

import { el } from "../../common/dom.js";
import { explained } from "../../panel/tips.js";

/** @import { Run } from "../types.js" */

// A vector with the punctuation after it, which would otherwise be free to start a line.
const VECTOR = /(\([\d.∞]+(?:, [\d.∞]+)+\)[.,:;]?)/;
// A node may well be called c, P or Q, so those count only where a name would not stand.
const LETTERS = /** @type {Record<string, string>} */ ({
  c: "c(?=[₁-₉(]| [=+])",
  P: "P(?=\\()",
  Q: "Q",
});

/** @type {WeakMap<Run, RegExp>} */
const patterns = new WeakMap();

/** @param {Run} run */
function patternOf(run) {
  let pattern = patterns.get(run);
  if (pattern) return pattern;
  const isName = (/** @type {string} */ symbol) => run.nodes.some(({ name }) => name === symbol);
  const symbols = Object.keys(run.help.symbols)
    .filter((symbol) => symbol === "c" || symbol === "P" || !isName(symbol))
    .sort((a, b) => b.length - a.length)
    .map((symbol) => LETTERS[symbol] ?? symbol.replace("*", "\\*"));
  pattern = new RegExp(`(?<![\\p{L}\\d→←-])(${symbols.join("|")})(?![\\p{L}\\d→←])`, "u");
  patterns.set(run, pattern);
  return pattern;
}

/**
 * Fonts set the bar of c̄ thin, off centre or touching the c, so the style sheet draws it instead.
 * The real bar stays in the text, unseen, for copying and for screen readers.
 * @param {string} symbol
 */
function written(symbol) {
  if (symbol !== "c̄") return el("span", {}, symbol);
  return el("span", { class: "tp-barred" }, symbol[0], el("span", {}, symbol[1]));
}

/**
 * Nodes for `text`, in which no line breaks inside a vector, such as (3, 5).
 * @param {string} text
 * @param {Run} run
 * @param {Set<string>} [met] The symbols met so far. Tab stops only at the first of each.
 */
export function withTerms(text, run, met = new Set()) {
  /** @param {string} symbol */
  const term = (symbol) => {
    const word = explained(written(symbol), run.help.symbols[symbol], !met.has(symbol));
    met.add(symbol);
    return word;
  };
  return withVectors(text).flatMap((part) =>
    typeof part === "string"
      ? part.split(patternOf(run)).map((piece, i) => (i % 2 ? term(piece) : piece))
      : part,
  );
}

/** @param {string} text */
export function withVectors(text) {
  // A long path may break after any of its arrows.
  const breakable = (/** @type {string} */ words) =>
    words.split(/(?<=[→←])(?=.{4})/).flatMap((hop, i) => (i ? [el("wbr"), hop] : hop));
  return text
    .split(VECTOR)
    .flatMap((part, i) => (i % 2 ? el("span", { class: "tp-vector" }, part) : breakable(part)));
}
