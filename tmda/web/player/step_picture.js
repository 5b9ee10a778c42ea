// The whole step as one picture for a slide: each run's sentence, pseudocode and drawings.

import { setAttributes, svg } from "../common/dom.js";
import { textWidth } from "../common/text.js";
import { readTheme } from "../common/theme.js";
import { FILE_FONT, onPaper } from "../panel/saving.js";
import { blueMeans } from "./views/graph_marks.js";

/** @import { Theme } from "../common/types.js" */
/** @import { Player } from "./player.js" */
/** @import { Stage } from "./stage.js" */
/** @typedef {{element: SVGElement, width: number, height: number}} Piece */

// The panels beside the pseudocode, by rows. The table is HTML, which a picture cannot hold.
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
 * @param {Player} player
 * @param {boolean} [withCode]
 */
export async function stepPicture(player, withCode = player.layout.panels.includes("code")) {
  const theme = readTheme(player.root);
  const gap = GAP * theme.scale;
  const runs = await Promise.all(player.stages.map((stage) => runPart(stage, theme, withCode)));
  const { element, width, height } = joined(runs, "across", 2 * gap);
  setAttributes(element, { transform: `translate(${gap} ${gap})` });
  const size = { width: Math.ceil(width + 2 * gap), height: Math.ceil(height + 2 * gap) };
  return onPaper(svg("svg", size, element), theme.paper);
}

/** @type {(stage: Stage, theme: Theme, withCode: boolean) => Promise<Piece>} */
async function runPart(stage, theme, withCode) {
  const { tape, title, named } = stage;
  const gap = GAP * theme.scale;
  const room = Math.max(stage.queueHeight(theme, MOST_QUEUE_LINES), LEAST_LIST * theme.scale);
  const isShown = (/** @type {string} */ name) => named.get(name)?.element.hidden === false;
  /** @type {(names: string[]) => Promise<Piece[]>} */
  const pictures = async (names) => {
    const drawings = names.flatMap((name) => named.get(name)?.picture?.(room) ?? []);
    return (await Promise.all(drawings)).map(pieceOf);
  };
  const rows = await Promise.all(ROWS.map((names) => pictures(names.filter(isShown))));
  const drawings = rows.filter((row) => row.length).map((row) => joined(row, "across", gap));
  const code = await pictures(withCode ? ["code"] : []);
  const panels = joined([...code, joined(drawings, "down", gap)], "across", gap);

  const width = Math.max(NARROWEST * theme.scale, panels.width);
  const [small, large] = [SMALL_SIZE, SENTENCE_SIZE].map((size) => size * theme.scale);
  const heading = [`${title ?? tape.run.title}, step ${tape.position}`, tape.litLine?.text];
  const sentence = paragraph(tape.step.text, width, large, theme.ink);
  // Every step leaves room for the longest sentence, so that its panels are in the same place.
  const longest = tape.run.steps.reduce((a, b) => (a.text.length < b.text.length ? b : a));
  sentence.height = Math.max(sentence.height, paragraph(longest.text, width, large, "").height);
  const key = isShown("graph") && `Blue node: ${blueMeans(tape)}. Double ring: source and target.`;
  const notes = [stage.player.options.whatIf?.sentence, key].flatMap((note) => note || []);
  return joined(
    [
      paragraph(heading.filter(Boolean).join("  ·  "), width, small, theme.muted),
      sentence,
      panels,
      ...notes.map((note) => paragraph(note, width, small, theme.muted)),
    ],
    "down",
    gap,
  );
}

/** @type {(picture: Element) => Piece} */
function pieceOf(picture) {
  const [width, height] = ["width", "height"].map((side) => Number(picture.getAttribute(side)));
  return { element: svg("g", {}, picture), width, height };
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
