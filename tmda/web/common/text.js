// Writing, measuring and shortening text.

/** @typedef {{font: string, bold?: boolean}} Typeface A theme, or anything else that names a font family. */

/**
 * A cost as "(3, 5)". With one objective it is the bare number.
 * @param {(string | number)[]} costs
 */
export const vectorText = (costs) => (costs.length > 1 ? `(${costs.join(", ")})` : `${costs[0]}`);

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/**
 * `text` within `most` characters. It loses its end.
 * @type {(text: string, most: number) => string}
 */
export const shorten = (text, most) =>
  [...text].length > most ? `${[...text].slice(0, most - 1).join("")}…` : text;

/** @type {Map<string, Map<string, number>>} For each CSS font, the width of each text. */
const widthsByFont = new Map();
/** @type {CanvasRenderingContext2D | null} */
let ruler = null;
let rulerFont = "";

/** For when a font has loaded, and texts are no longer as wide as they were measured. */
export function forgetTextWidths() {
  widthsByFont.clear();
  rulerFont = "";
}

/**
 * @param {string} text
 * @param {number} size
 * @param {Typeface} typeface
 */
export function textWidth(text, size, typeface) {
  const font = `${typeface.bold ? 600 : 400} ${size}px ${typeface.font}`;
  let widths = widthsByFont.get(font);
  if (!widths) widthsByFont.set(font, (widths = new Map()));
  let width = widths.get(text);
  if (width === undefined) {
    ruler ??= /** @type {CanvasRenderingContext2D} */ (
      document.createElement("canvas").getContext("2d")
    );
    if (font !== rulerFont) ruler.font = rulerFont = font; // slow even if it is the same
    widths.set(text, (width = ruler.measureText(text).width));
  }
  return width;
}

/**
 * `text` within `width` pixels. It loses its middle, since a path is told by both of its ends.
 * @param {string} text
 * @param {number} width
 * @param {number} size
 * @param {Typeface} typeface
 */
export function shortened(text, width, size, typeface) {
  if (textWidth(text, size, typeface) <= width) return text;
  const letters = [...text];
  for (let kept = Math.min(letters.length, Math.ceil(width / 3)); kept > 1; kept--) {
    const start = Math.floor(kept / 2);
    const short = `${letters.slice(0, start).join("")}…${letters.slice(start - kept).join("")}`;
    if (textWidth(short, size, typeface) <= width) return short;
  }
  return "…";
}

/**
 * A path's name within `width` pixels. It loses whole nodes, and its last node last of all.
 * @param {string} name
 * @param {number} width
 * @param {number} size
 * @param {Typeface} typeface
 */
export function shortenedPath(name, width, size, typeface) {
  if (textWidth(name, size, typeface) <= width) return name;
  const [first, ...hops] = name.split(/(?=[→←])/);
  const ends = hops.map((_, i) => hops.slice(i).join("")).filter((end) => end[1] !== "…");
  const last = hops.at(-1) ?? first;
  const choices = [
    ...ends.slice(1, -1).map((end) => `${first}${last[0]}…${end}`),
    ...ends.map((end) => `…${end}`),
  ];
  const fitting = choices.find((text) => textWidth(text, size, typeface) <= width);
  return fitting ?? shortened(last, width, size, typeface);
}

// A name is broken if it is wider than the first of these, in units of its type size.
const WIDEST_UNBROKEN = 5;
const WIDEST_LINE = 10;
// A word with what follows it, or as much of a very long word as goes on a line.
const WORD = /[^\s_/-]{1,18}[\s_/-]*|[\s_/-]+/gu;

/**
 * A name in as few lines as will do, all about equally long. Joined, they give the name again.
 * @param {string} name
 * @param {number} size
 * @param {Typeface} typeface
 */
export function wrapped(name, size, typeface) {
  const widthOf = (/** @type {string} */ text) => textWidth(text.trim(), size, typeface);
  const whole = widthOf(name);
  if (whole <= WIDEST_UNBROKEN * size) return [name];
  const count = Math.max(2, Math.ceil(whole / (WIDEST_LINE * size)));
  for (let room = whole / count; ; room += size / 2) {
    /** @type {string[]} */
    const lines = [];
    for (const word of name.match(WORD) ?? []) {
      if (lines.length && widthOf(lines.at(-1) + word) <= room) lines[lines.length - 1] += word;
      else lines.push(word);
    }
    if (lines.length <= count) return lines;
  }
}
