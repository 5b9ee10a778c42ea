// The whole step as one picture for a slide: each run's sentence, its lit line and its drawings.

import { setAttributes, svg } from "../common/dom.js";
import { textWidth } from "../common/text.js";
import { FILE_FONT, fileOf } from "../panel/saving.js";
import { blueMeans } from "./views/graph_marks.js";

/** @import { Theme } from "../common/types.js" */
/** @import { Stage } from "./stage.js" */
/** @typedef {{element: SVGElement, width: number, height: number}} Piece */

// The panels that can be drawn, by rows. The others are HTML, which a picture cannot hold.
const ROWS = [
  ["graph", "costs"],
  ["queue", "lists", "permanent"],
];
// In pixels, at a scale of 1.
const GAP = 14;
const SENTENCE_SIZE = 20;
const SMALL_SIZE = 14;
const NARROWEST = 480;
const LEAST_LIST = 170;
const MOST_QUEUE_LINES = 14;

/**
 * @param {Stage[]} stages
 * @param {Theme} theme
 * @param {string} format "svg" or "png".
 * @returns {Promise<string>} A `data:` address.
 */
export async function stepPicture(stages, theme, format) {
  const gap = GAP * theme.scale;
  const runs = await Promise.all(stages.map((stage) => runPart(stage, theme)));
  const { element, width, height } = joined(runs, "across", 2 * gap);
  setAttributes(element, { transform: `translate(${gap} ${gap})` });
  const size = { width: Math.ceil(width + 2 * gap), height: Math.ceil(height + 2 * gap) };
  return fileOf(svg("svg", size, element), theme.paper, format);
}

/** @type {(stage: Stage, theme: Theme) => Promise<Piece>} */
async function runPart(stage, theme) {
  const { tape, title } = stage;
  const gap = GAP * theme.scale;
  const room = Math.max(stage.queueHeight(theme, MOST_QUEUE_LINES), LEAST_LIST * theme.scale);
  const rows = [];
  for (const names of ROWS) {
    const views = names.map((name) => stage.named.get(name));
    const shown = views.flatMap((view) => (view && !view.element.hidden ? view : []));
    const pictures = shown.flatMap((view) => view.picture?.("svg", room) ?? []);
    const parts = (await Promise.all(pictures)).map(partOfFile);
    if (parts.length) rows.push(joined(parts, "across", gap));
  }
  const width = Math.max(NARROWEST * theme.scale, ...rows.map((row) => row.width));
  const heading = [`${title ?? tape.run.title}, step ${tape.position}`, tape.litLine?.text];
  const key = `Blue node: ${blueMeans(tape)}. Double ring: source and target.`;
  const small = SMALL_SIZE * theme.scale;
  return joined(
    [
      paragraph(heading.filter(Boolean).join("  ·  "), width, small, theme.muted),
      paragraph(tape.step.text, width, SENTENCE_SIZE * theme.scale, theme.ink),
      ...rows,
      ...(stage.named.get("graph")?.element.hidden ? [] : [paragraph(key, width, small, theme.muted)]),
    ],
    "down",
    gap,
  );
}

/**
 * @param {string} address The `data:` address of an SVG file.
 * @returns {Piece}
 */
function partOfFile(address) {
  const text = decodeURIComponent(address.slice(address.indexOf(",") + 1));
  const file = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
  const [width, height] = ["width", "height"].map((side) => Number(file.getAttribute(side)));
  return { element: svg("g", {}, file), width, height };
}

/** @type {(parts: Piece[], direction: "across" | "down", gap: number) => Piece} */
function joined(parts, direction, gap) {
  let [x, y, width, height] = [0, 0, 0, 0];
  for (const part of parts) {
    setAttributes(part.element, { transform: `translate(${x} ${y})` });
    [width, height] = [Math.max(width, x + part.width), Math.max(height, y + part.height)];
    if (direction === "across") x = width + gap;
    else y = height + gap;
  }
  return { element: svg("g", {}, ...parts.map((part) => part.element)), width, height };
}

/**
 * SVG does not wrap text. Lines break after a space outside a vector, or after a path's arrow.
 * @type {(text: string, width: number, size: number, colour: string) => Piece}
 */
function paragraph(text, width, size, colour) {
  const lines = [""];
  for (const word of text.split(/(?<=[→←]| (?![\d.∞]+[,)]))/)) {
    const longer = lines.at(-1) + word;
    if (textWidth(longer, size, { font: FILE_FONT }) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  const lineHeight = 1.3 * size;
  const spans = lines.map((line, i) => svg("tspan", { x: 0, y: size + i * lineHeight }, line));
  const element = svg("g", {}, svg("text", { "font-size": size, fill: colour }, ...spans));
  return { element, width, height: lines.length * lineHeight };
}
