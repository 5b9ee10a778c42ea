// The table of a run as text to copy: for a spreadsheet, or for LaTeX.

/** @import { Run } from "../types.js" */

/**
 * Lines of cells with tabs between them, in which a spreadsheet runs nothing.
 * @param {Run["table"]} table
 */
export function tabSeparated({ columns, rows }) {
  const inert = (/** @type {string} */ cell) =>
    cell
      .replaceAll(/(?<=\))\n/g, "; ")
      .replace(/\s+/g, " ")
      .replace(/^ ?[=+\-@"]/, "'$&");
  const lines = [columns, ...rows.map((row) => row.cells)];
  return lines.map((cells) => `${cells.map(inert).join("\t")}\n`).join("");
}

/** @type {Record<string, string>} */
const LATEX = {
  c̄: String.raw`$\bar c$`,
  "γ*": String.raw`$\gamma^*$`,
  β: String.raw`$\beta$`,
  π: String.raw`$\pi$`,
  "→": String.raw`$\to$\allowbreak{}`,
  "←": String.raw`$\gets$\allowbreak{}`,
  "≥": String.raw`$\ge$`,
  "⪯": String.raw`$\preceq$`,
  "∞": String.raw`$\infty$`,
  "…": String.raw`\dots{}`,
  "\n": String.raw`\newline{}`,
  "\\": String.raw`\textbackslash{}`,
  "^": String.raw`\textasciicircum{}`,
  "~": String.raw`\textasciitilde{}`,
  "<": String.raw`\textless{}`,
  ">": String.raw`\textgreater{}`,
  "|": String.raw`\textbar{}`,
  ...Object.fromEntries([..."#$%&_{}"].map((sign) => [sign, `\\${sign}`])),
  ...Object.fromEntries([..."₀₁₂₃₄₅₆₇₈₉"].map((sign, digit) => [sign, `$_${digit}$`])),
};
// Columns of numbers are as wide as they need, and the others share this much of the line.
const NARROW = ["Iteration", "Step", "Search", "c", "c̄"];
const SHARED_WIDTH = 0.68;

/** @param {Run["table"]} table */
export function latex({ columns, rows }) {
  const escaped = (/** @type {string} */ cell) =>
    cell.replace(/(?<=\d,) (?=\d)/g, "\u00a0").replace(/c̄|γ\*|[^]/gu, (sign) => LATEX[sign] ?? sign);
  const line = (/** @type {string[]} */ cells) =>
    `${cells.map(escaped).join(" & ").replaceAll("\u00a0", "~")} \\tabularnewline \\hline`;
  const width = SHARED_WIDTH / columns.filter((name) => !NARROW.includes(name)).length;
  const wrapping = String.raw`>{\raggedright}p{${width.toFixed(2)}\linewidth}`;
  return [
    String.raw`% Needs \usepackage{array,longtable}, and fits best on a landscape page.`,
    String.raw`{\footnotesize\setlength{\tabcolsep}{3pt}`,
    String.raw`\begin{longtable}{${columns.map((name) => (NARROW.includes(name) ? "l" : wrapping)).join("")}}`,
    String.raw`${line(columns)} \endhead`,
    ...rows.map((row) => line(row.cells)),
    String.raw`\end{longtable}}`,
    "",
  ].join("\n");
}
