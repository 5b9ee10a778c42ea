// Reads typed cost vectors by the rules of teaching/exercises/vectors.py, for pages with no server.
// A vector is returned as the text that Python's `vector_text` writes, such as "(3, 4.5)", so that
// comparing two vectors is exact however many digits they have.

const LONGEST = 1000;
const NUMBER = /(?<![\d.])-?\d+(?:\.\d+)?/g;
const NAME = String.raw`[\p{L}_][\p{L}\p{N}_]*`;
const LABEL = new RegExp(String.raw`[\p{L}_][\u0304\p{L}\p{N}_*→]*(?:\(${NAME}\))?\s*[=:]`, "gu");
const FILLER = /\band\b|[\s,;/|&、。'"`$\\()]|\.(?!\d)/gi;
const DECIMAL_COMMAS = /^[(\s]*\d+,0+(\s*;\s*\d+,0+)+[)\s]*$/;
const EXAMPLE = ["30", "50", "20", "40"];

/** An answer that cannot be judged. It is not a wrong one, and can be given again. */
export class UnreadableError extends Error {}

/**
 * @param {string} text
 * @param {number} size
 * @param {boolean} [decimals] Whether costs have decimal places, so (1,5; 3) means (1.5, 3).
 */
export function readVector(text, size, decimals = false) {
  let plain = plainText(text, size);
  if (DECIMAL_COMMAS.test(plain)) plain = plain.replaceAll(",", ".");
  else if (decimals) plain = withDecimalPoints(`(${plain})`, size);
  const numbers = numbersIn(plain);
  if (numbers.length !== size) {
    throw unreadable(`This needs ${size} numbers, and has ${numbers.length}.`, size);
  }
  return vectorText(numbers);
}

/**
 * Any number of vectors, in any order. Brackets, lines or semicolons may set them apart.
 * @param {string} text
 * @param {number} size
 * @param {boolean} [decimals]
 */
export function readVectors(text, size, decimals = false) {
  let plain = plainText(text, size);
  if (decimals) plain = withDecimalPoints(plain, size);
  /** @param {RegExp} separator */
  const groupsBetween = (separator) =>
    plain.split(separator).map(numbersIn).filter((group) => group.length);
  /** @param {string[]} group */
  const isUneven = (group) => group.length % size !== 0;

  const isBracketed = /[()]/.test(plain);
  let groups = groupsBetween(isBracketed ? /[()]/ : /[;\n]/);
  if (!isBracketed && groups.some(isUneven)) {
    // As in "1;9 3;4", where the semicolons are inside the vectors.
    groups = /\d\s*,\s*\d/.test(plain) ? [] : groupsBetween(/\n/);
  }
  if (!groups.length || groups.some(isUneven)) {
    throw unreadable(`Each point needs ${size} numbers.`, size);
  }
  const numbers = groups.flat();
  /** @type {Set<string>} */
  const vectors = new Set();
  while (numbers.length) vectors.add(vectorText(numbers.splice(0, size)));
  return vectors;
}

/** @param {string[]} numbers */
const vectorText = (numbers) => `(${numbers.join(", ")})`;

/**
 * Only numbers, round brackets and separators.
 * @param {string} text
 * @param {number} size
 */
function plainText(text, size) {
  if (text.length > LONGEST) throw unreadable("This is longer than 1,000 characters.", size);
  const plain = text
    .normalize("NFKC")
    .replace(/[[{<⟨〈]/g, "(")
    .replace(/[\]}>⟩〉]/g, ")")
    .replaceAll("−", "-")
    .replace(LABEL, " ");
  const stray = plain.replace(NUMBER, " ").replace(FILLER, " ").match(/\S{1,20}/u);
  if (stray) throw unreadable(`'${stray[0]}' is not a number.`, size);
  return plain;
}

/**
 * @param {string} plain
 * @param {number} size
 */
function withDecimalPoints(plain, size) {
  const number = String.raw`\s*\d+(,\d+)?\s*`;
  const vector = new RegExp(String.raw`\(${number}(;${number}){${size - 1}}\)`, "g");
  return plain.replace(vector, (found) => found.replaceAll(",", "."));
}

/**
 * Each number in its shortest form, so that "03.50" is "3.5".
 * @param {string} plain
 */
function numbersIn(plain) {
  return (plain.match(NUMBER) ?? []).map((number) => {
    const [whole, fraction = ""] = number.split(".");
    const places = fraction.replace(/0+$/, "");
    const digits = whole.replace(/^-?0*(?=\d)/, "") + (places && `.${places}`);
    return number.startsWith("-") && digits !== "0" ? `-${digits}` : digits;
  });
}

/**
 * @param {string} problem
 * @param {number} size
 */
function unreadable(problem, size) {
  const example = Array.from({ length: size }, (_, i) => EXAMPLE[i % EXAMPLE.length]);
  return new UnreadableError(`${problem} Type a vector like ${vectorText(example)}.`);
}
