// @ts-nocheck
// A scrolling list, drawn by Plotly. Unseen buttons lie over it, for keyboards and screen readers.

import { el, syncChildren } from "../../common/dom.js";
import { clamp } from "../../common/numbers.js";
import { shortened, textWidth } from "../../common/text.js";
import { PlotView } from "../../plot/panel.js";
import { drawable, hiddenAxes, rounded, strokes, texts } from "../../plot/traces.js";
import { samePick } from "../tape.js";

/**
 * A subclass has `rows(frame)`. A row is a list of cells {text, width}, which wrap like words.
 * A cell may have a `fill` and a text `colour` from the theme, `bold`, `struck`, `marked` to be
 * scrolled to, and a `pick` with its `label`. A row's own `fill`, `pick` and `label` span it.
 */
export class SheetView extends PlotView {
  constructor(stage, name, title) {
    super(stage, name, title);
    this.plot.setAttribute("aria-hidden", "true");
    this.buttons = el("div");
    this.sheet = el("div", { class: "tp-sheet" }, this.plot, this.buttons);
    this.body.append(this.sheet);
    this.scrolled = 0;
    this.body.addEventListener("scroll", () => {
      const { scrollTop, scrollHeight, clientHeight } = this.body;
      // A step moved it, or a new size left it less room to scroll.
      if (Math.abs(scrollTop - Math.min(this.scrolled, scrollHeight - clientHeight)) <= 1) return;
      this.scrolled = this.body.scrollTop;
      this.scrolledAt = stage.tape.position;
      stage.redraw();
    });
  }

  /** Every cell and every spanning row as a box, and the height of them all. */
  flow(frame) {
    const { theme } = frame;
    const [size, line, gap] = [13, 22, 4].map((value) => value * theme.scale);
    const boxes = [];
    let y = line / 2 + 1;
    for (const { cells, ...row } of this.rows(frame)) {
      if (row.fill || row.pick) {
        boxes.push({ ...row, left: 4, y, width: this.width - 8, height: line - 2 });
      }
      const hanging = 6 + (cells[0].width ?? 0) + gap;
      let left = 6;
      for (const cell of cells) {
        const most = (cell.width ?? this.width - (left > 6 ? hanging : left) - 6) - 2 * gap;
        const text = shortened(cell.text, most, size, theme);
        const width = cell.width ?? textWidth(text, size, theme) * (cell.bold ? 1.05 : 1) + 2 * gap;
        if (!cell.width && left > hanging && left + width > this.width - 4)
          [left, y] = [hanging, y + line];
        boxes.push({ ...cell, text, size, left, y, width, height: line - 3, inset: gap });
        left += width + (row.tight ? 0 : gap);
      }
      y += line;
    }
    return { boxes, height: y - line / 2 + 2 };
  }

  /** Only the part in sight is drawn, so a long list costs no more than a short one. */
  layers(frame) {
    const { boxes, height } = this.flow(frame);
    this.sheet.style.height = `${Math.max(height, this.height)}px`;
    this.follow(boxes, frame.tape);
    const scrolled = (this.scrolled = clamp(this.scrolled, 0, height - this.height));
    const middle = scrolled + this.height / 2;
    const within = (spare) =>
      boxes.filter((box) => Math.abs(box.y - middle) < (this.height + box.height) / 2 + spare);
    // Tab needs a button beyond the edge to go to, and scrolling by hand needs rows there.
    const spare = 44 * frame.theme.scale;
    this.overlay(within(spare).filter((box) => box.pick));
    const seen = within(this.scrolledAt === this.position ? spare : 0);
    const top = Math.floor(scrolled - spare);
    this.plot.style.top = `${top}px`;
    return [this.paint(seen, top, top + Math.ceil(this.height + 2 * spare), frame)];
  }

  savedFigure(frame) {
    const { boxes, height } = this.flow(frame);
    const size = 13 * frame.theme.scale;
    const title = {
      text: this.heading.textContent,
      left: 10,
      y: -size,
      size,
      inset: 0,
      bold: true,
    };
    const bottom = Math.min(height, 4000);
    return this.paint([title, ...boxes.filter((box) => box.y < bottom)], -2 * size, bottom, frame);
  }

  /**
   * Scrolls to what the step is about. It counts from the top, so that a step looks the same however
   * it was reached. A list that was scrolled by hand moves only as far as a marked cell needs.
   */
  follow(boxes, { step, position }) {
    const byHand = this.scrolledAt !== undefined;
    const isNewStep = position !== this.position;
    this.position = position;
    if (byHand && !isNewStep) return;
    const nodeRow = (box) => !byHand && samePick(box.pick, { node: step.node });
    const box = boxes.findLast((box) => box.marked) ?? boxes.find(nodeRow);
    let wanted = byHand ? this.scrolled : 0;
    if (box) wanted = clamp(wanted, box.y + box.height - this.height, box.y - 2 * box.height);
    wanted = Math.max(Math.round(wanted), 0);
    if (wanted !== this.scrolled) this.body.scrollTop = this.scrolled = wanted;
  }

  paint(boxes, top, bottom, { theme, picked }) {
    const outline = (box) => rounded({ ...box, x: box.left + box.width / 2 }, 4);
    const fills = Map.groupBy(
      boxes.filter((box) => box.fill),
      (box) => box.fill,
    );
    const lit = boxes.filter((box) => samePick(box.pick, picked));
    const words = boxes
      .filter((box) => box.text)
      .map((box) => ({ ...box, x: box.left + box.inset, color: theme[box.colour ?? "ink"] }));
    const data = [
      ...[...fills].map(([fill, filled]) =>
        strokes(filled.map(outline), { fillcolor: theme.tint[fill] ?? theme[fill] }),
      ),
      strokes(lit.map(outline), { line: { color: theme.purple, width: 2.5 } }),
      texts(words, "middle right"),
    ];
    const layout = {
      height: bottom - top,
      ...hiddenAxes({ x: [0, this.width], y: [bottom, top] }),
    };
    return { data: drawable(data), layout };
  }

  /** The buttons are reused, so that the one with the focus keeps it. */
  overlay(boxes) {
    const create = () => el("button", { type: "button" });
    syncChildren(this.buttons, boxes, create, (button, { left, y, width, height, pick, label }) => {
      button.style.cssText = `left: ${left}px; top: ${y - height / 2}px; width: ${width}px; height: ${height}px`;
      button.title = button.ariaLabel = label;
      button.ariaPressed = String(samePick(pick, this.frame.picked));
      button.onclick = () => this.stage.pick(pick);
    });
  }
}
