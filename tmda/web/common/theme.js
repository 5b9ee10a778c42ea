// @ts-nocheck
// The page's colours and font, for drawings that cannot use CSS.

import { el } from "./dom.js";

/**
 * The colours and font in force at `root`, as plain values that Plotly understands.
 * @type {(root: HTMLElement) => import("./types.js").Theme}
 */
export function readTheme(root) {
  const probe = root.appendChild(el("span"));
  const channels = (variable) => {
    probe.style.color = `var(${variable})`;
    return getComputedStyle(probe)
      .color.match(/[\d.]+/g)
      .slice(0, 3)
      .map(Number);
  };
  const paper = channels("--st-background-color");
  const ink = channels("--st-text-color");
  const blend = (colour, share) =>
    `rgb(${colour.map((value, i) => Math.round(value * share + paper[i] * (1 - share)))})`;
  const style = getComputedStyle(root);
  const theme = {
    paper: blend(ink, 0),
    ink: blend(ink, 1),
    muted: blend(ink, 0.68),
    line: blend(ink, 0.42),
    faint: blend(ink, 0.08),
    tint: {},
    shapes: {},
    font: style.fontFamily,
    scale: parseFloat(style.fontSize) / 14,
  };
  // teaching/marks.py sets these variables.
  const words = (name) => style.getPropertyValue(`--tmda-${name}`).trim().split(" ");
  for (const meaning of words("meanings")) {
    const [symbol, glyph] = words(`${meaning}-shape`);
    const colour = channels(`--tmda-${meaning}`);
    theme[meaning] = blend(colour, 1);
    theme.tint[meaning] = blend(colour, 0.2);
    theme.shapes[meaning] = { symbol, glyph };
  }
  theme.dominated = blend(channels("--tmda-front"), 0.28);
  const red = channels("--tmda-pruned");
  theme.redText = `rgb(${red.map((value, i) => Math.round(0.7 * value + 0.3 * ink[i]))})`;
  probe.remove();
  return theme;
}
