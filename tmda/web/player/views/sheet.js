// A scrolling list, drawn as SVG so that it can be saved. Unseen buttons lie over it.

import { el, setAttributes, setText, svg, syncChildren } from "../../common/dom.js";
import { clamp } from "../../common/numbers.js";
import { shortened, shortenedPath, textWidth } from "../../common/text.js";
import { Panel } from "../../panel/panel.js";
import { FILE_FONT, pictureOf } from "../../panel/saving.js";
import { PANELS } from "../layout.js";
import { samePick } from "../tape.js";

/** @import { Meaning, Theme } from "../../common/types.js" */
/** @import { Stage } from "../stage.js" */
/** @import { Frame, Pick } from "../types.js" */

/**
 * @typedef {object} Cell
 * @property {string} [text]
 * @property {string} [path] A path's name. It goes before the text, and gives way to it.
 * @property {number} [width] Cells without one wrap like words.
 * @property {Meaning | "faint" | "ink" | false} [fill]
 * @property {boolean} [muted]
 * @property {boolean} [bold]
 * @property {boolean} [struck]
 * @property {boolean} [marked] The list scrolls to it.
 * @property {boolean} [pinned] Its row stays at the top while the rest scrolls.
 * @property {Pick} [pick]
 * @property {string} [label] What a pick stands for, in full.
 * @property {string} [tip] What the text means.
 */
/**
 * @typedef {Cell & {cells: Cell[], tight?: boolean, isEntry?: boolean}} Row Its own fill and pick
 *   span it. A heading or a remark is no entry.
 */
/** @typedef {Cell & {left: number, y: number, width: number, height: number}} Placed */

export const TEXT_SIZE = 13;
export const PADDING = 4;
// The least that a finger can be asked to hit.
const LINE = 24;
// A path's name is cut to this even where there is more room, so that several fit on a line.
const WIDEST_PATH = 340;
const TALLEST_PICTURE = 4000;

/** @type {(theme: Theme) => number} */
export const lineHeight = (theme) => Math.max(LINE, 21 * theme.scale);

/**
 * A distance to scroll, rounded up so that no line is cut in two at the top of the list.
 * @type {(pixels: number, theme: Theme) => number}
 */
const inWholeLines = (pixels, theme) =>
  Math.round(Math.max(Math.ceil(pixels / lineHeight(theme)), 0) * lineHeight(theme));

/** @typedef {{theme: Theme, picked: Pick | null}} Look */
/** @typedef {ReturnType<SheetView["flow"]>} Flow */

export class SheetView extends Panel {
  scrolled = 0;
  isScrolledByHand = false;
  position = -1;
  /** A list loses its place while it is hidden. */
  isResized = false;
  /** @type {Frame | null} */
  frame = null;

  /**
   * @param {Stage} stage
   * @param {string} name
   */
  constructor(stage, name) {
    super(name, PANELS[name].name);
    this.stage = stage;
    this.drawing = svg("svg", { width: "100%", height: "100%" });
    this.buttons = el("div");
    this.sheet = this.body.appendChild(
      el("div", { class: "tp-sheet" }, this.drawing, this.buttons),
    );
    this.body.tabIndex = 0;
    this.body.addEventListener("scroll", () => {
      const { scrollTop, scrollHeight, clientHeight } = this.body;
      // A step moved it, or a new size left it less room to scroll.
      if (Math.abs(scrollTop - Math.min(this.scrolled, scrollHeight - clientHeight)) <= 1) return;
      this.scrolled = scrollTop;
      this.isScrolledByHand = true;
      stage.redraw();
    });
  }

  measure() {
    super.measure();
    this.isResized = true;
  }

  /**
   * A subclass gives these.
   * @type {(frame: Frame) => Row[]}
   */
  rows() {
    return [];
  }

  /**
   * Every cell and every spanning row as a box, where each entry that scrolls lies, and the heights
   * of the pinned rows and of all rows.
   * @param {Frame} frame
   */
  flow(frame) {
    const { theme } = frame;
    const [size, gap] = [TEXT_SIZE * theme.scale, PADDING * theme.scale];
    const line = lineHeight(theme);
    /** @type {Placed[]} */
    const boxes = [];
    const entries = [];
    let [y, pinnedHeight] = [line / 2, 0];
    for (const { cells, tight, isEntry, ...row } of this.rows(frame)) {
      const top = y - size / 2;
      const span = { ...row, left: 4, y, width: this.width - 8, height: line };
      if (row.fill || row.pick) boxes.push(span);
      const between = tight ? 0 : gap;
      const hanging = 6 + (cells[0].width ?? 2 * gap) + between;
      let left = 6;
      for (const cell of cells) {
        const typeface = { font: theme.font, bold: cell.bold };
        const most = (cell.width ?? this.width - (left > 6 ? hanging : left) - 6) - 2 * gap;
        let text = shortened(cell.text ?? "", most, size, typeface);
        if (cell.path) {
          const room = most - (text ? textWidth(` ${text}`, size, typeface) : 0);
          const widest = cell.width ? room : Math.min(room, WIDEST_PATH * theme.scale);
          text = `${shortenedPath(cell.path, widest, size, typeface)} ${text}`.trim();
        }
        const width = cell.width ?? Math.max(textWidth(text, size, typeface) + 2 * gap, LINE);
        if (!cell.width && left > hanging && left + width > this.width - 4)
          [left, y] = [hanging, y + line];
        boxes.push({ ...cell, text, left, y, width, height: line, pinned: row.pinned });
        left += width + between;
      }
      // The row's own box covers all the lines that its cells have wrapped onto.
      Object.assign(span, { y: (span.y + y) / 2, height: y - span.y + line });
      if (row.pinned) pinnedHeight = y + line / 2;
      else if (isEntry) entries.push({ top, bottom: y + size / 2 });
      y += line;
    }
    return { boxes, entries, pinnedHeight, height: y - line / 2 + 2 };
  }

  /**
   * Only the part in sight is drawn, so a long list costs little more than a short one.
   * @param {Frame} frame
   */
  draw(frame) {
    this.frame = frame;
    const flow = this.flow(frame);
    // On a projector, the lists share their room by how much each has to show.
    this.element.style.setProperty("--content-height", `${Math.ceil(flow.height)}px`);
    this.element.toggleAttribute("data-empty", !flow.entries.length && !flow.pinnedHeight);
    const furthest = inWholeLines(flow.height - this.height, frame.theme);
    this.sheet.style.height = `${furthest + this.height}px`;
    const before = this.scrolled;
    const byHand = this.isScrolledByHand ? before : undefined;
    if (!this.isScrolledByHand || frame.tape.position !== this.position)
      this.scrolled = scrolledToStep(flow, frame, this.height, byHand);
    this.position = frame.tape.position;
    const top = (this.scrolled = clamp(this.scrolled, 0, furthest));
    // Scrolling makes the browser lay the page out, so it is done only when needed.
    if (top !== before || this.isResized) this.body.scrollTop = top;
    this.isResized = false;
    this.countRowsOutside(flow.entries, top + flow.pinnedHeight, top + this.height);
    // Tab needs a button beyond the edge to go to, and scrolling by hand needs rows there.
    const near = boxesInSight(flow, top, this.height, 2 * lineHeight(frame.theme));
    paint(this.drawing, this.isScrolledByHand ? near : boxesInSight(flow, top, this.height), frame);
    this.overlay(near, frame);
  }

  /** @param {number} [room] The height of its rows, if not all are wanted. Its title counts the rest. */
  picture(room) {
    const shown = /** @type {Frame} */ (this.frame);
    const frame = { ...shown, theme: { ...shown.theme, font: FILE_FONT } };
    const flow = this.flow(frame);
    const height = room ?? Math.min(flow.height, TALLEST_PICTURE);
    const from = room ? scrolledToStep(flow, frame, room) : 0;
    const more = flow.entries.filter(
      ({ top, bottom }) => top < from + flow.pinnedHeight || bottom > from + height,
    ).length;
    const title = `${this.title.textContent}${more ? ` (${more} more)` : ""}`;
    const rows = boxesInSight(flow, from, height).map((box) => ({ ...box, y: box.y - from }));
    const drawing = titledDrawing(title, rows, { width: this.width, height }, frame);
    return pictureOf(drawing, this.sheet, frame.theme.paper);
  }

  /**
   * The buttons are reused, so that the one with the focus keeps it.
   * @param {Placed[]} boxes
   * @param {Frame} frame
   */
  overlay(boxes, { picked }) {
    const create = () => el("button", { type: "button" });
    const live = boxes.filter((box) => box.pick || box.tip);
    syncChildren(this.buttons, live, create, (button, box) => {
      const { left, y, width, height, pick, label, text, tip } = box;
      setAttributes(button, {
        style: `left: ${left}px; top: ${y - height / 2}px; width: ${width}px; height: ${height}px`,
        class: tip && "tp-term",
        "aria-label": label ?? text,
        "aria-pressed": pick && String(samePick(pick, picked)),
        "data-tip": tip ?? label,
      });
      button.onclick = () => pick && this.stage.pick(pick);
    });
  }
}

/**
 * How far a list must scroll to show what the step is about. It counts from the top, so that a step
 * looks the same however it was reached. One scrolled by hand moves only as far as a marked cell needs.
 * @param {Flow} flow
 * @param {Frame} frame
 * @param {number} height
 * @param {number} [byHand] How far the visitor has scrolled it.
 */
function scrolledToStep({ boxes, pinnedHeight }, { tape: { step }, theme }, height, byHand) {
  const from = byHand ?? 0;
  const box =
    boxes.findLast((box) => box.marked) ??
    boxes.find((box) => byHand === undefined && samePick(box.pick, { node: step.node }));
  if (!box || box.pinned) return from;
  const least = box.y + box.height / 2 - height;
  const wanted = Math.max(Math.min(from, box.y - 2 * box.height - pinnedHeight), least);
  return wanted === from ? from : inWholeLines(wanted, theme);
}

/**
 * The pinned boxes, and beneath them those whose text is wholly in sight.
 * @param {Flow} flow
 * @param {number} top How far the list is scrolled.
 * @param {number} height
 * @param {number} [beyond] How far past the edges a box may lie.
 * @returns {Placed[]}
 */
function boxesInSight({ boxes, pinnedHeight }, top, height, beyond = 0) {
  const [from, to] = [top + (pinnedHeight || -beyond), top + height + beyond];
  const seen = boxes.flatMap((box) => {
    if (box.pinned) return { ...box, y: box.y + top };
    return box.y - box.height / 3 >= from && box.y + box.height / 3 <= to ? box : [];
  });
  if (!pinnedHeight || !top) return seen;
  // A rule shows where rows are left out.
  const width = Math.max(...seen.map((box) => box.left + box.width)) - 4;
  return [...seen, { left: 4, y: from, width, height: 6, fill: "ink" }];
}

/**
 * Boxes beneath a title, as a drawing for a file.
 * @param {string} text
 * @param {Placed[]} boxes
 * @param {{width: number, height: number}} size That of the boxes.
 * @param {Look} frame
 */
export function titledDrawing(text, boxes, { width, height }, frame) {
  const top = LINE * frame.theme.scale;
  const title = { text, bold: true, left: 6, y: top / 2, width, height: top };
  const rows = boxes.map((box) => ({ ...box, y: box.y + top, tip: undefined }));
  const size = { width: Math.ceil(width), height: Math.ceil(top + height) };
  const drawing = svg("svg", { class: "tp-sheet", ...size });
  paint(drawing, [title, ...rows], frame);
  return drawing;
}

/** @type {(drawing: SVGElement, boxes: Placed[], frame: Look) => void} */
function paint(drawing, boxes, { theme, picked }) {
  const fills = { ...theme.tint, faint: theme.faint, ink: theme.ink };
  const create = () => svg("g", {}, svg("rect", { rx: 4 }), svg("text"));
  syncChildren(drawing, boxes, create, ({ children: [rect, words] }, box) => {
    const { left, y, width, height, fill, text = "" } = box;
    const [isPicked, isHollow] = [samePick(box.pick, picked), fill === "waiting"];
    setAttributes(rect, {
      x: left,
      y: y - height / 2 + 2,
      width,
      height: height - 4,
      fill: fill && !isHollow ? fills[fill] : "none",
      stroke: isPicked ? theme.picked : isHollow ? theme.waiting : "none",
      "stroke-width": isPicked ? 2 : 1,
    });
    setAttributes(words, {
      x: left + PADDING * theme.scale,
      y,
      fill: box.muted ? theme.muted : theme.ink,
      "font-size": TEXT_SIZE * theme.scale,
      "font-weight": box.bold && 600,
      class: box.struck ? "tp-struck" : box.tip && text !== "►" && "tp-term",
    });
    setText(words, text);
  });
}
