// Turns a drawing into a picture that looks the same without the page.

import { el, setAttributes, svg } from "../common/dom.js";

// A file cannot use the page's own font, so it is laid out in one that every machine has.
export const FILE_FONT = "Arial, Helvetica, sans-serif";
const PNG_SCALE = 3;
const STYLES = (
  "fill fill-opacity stroke stroke-width stroke-opacity stroke-dasharray stroke-linecap " +
  "stroke-linejoin font-weight text-anchor dominant-baseline text-decoration-line"
).split(" ");

/** @type {(fileName: string, href: string) => void} */
export const saveLink = (fileName, href) => el("a", { href, download: fileName }).click();

/**
 * Writes its styles into a drawing, so that it needs no style sheet.
 * @param {SVGElement} drawing It has a width and a height, and is not yet in the page.
 * @param {HTMLElement} parent Where it gets its styles.
 * @param {string} paper
 */
export function pictureOf(drawing, parent, paper) {
  parent.append(drawing);
  const parts = [...drawing.querySelectorAll("path, rect, text, tspan")];
  const undisplayed = parts.filter((part) => getComputedStyle(part).display === "none");
  const styles = parts.map((part) => {
    const style = getComputedStyle(part);
    return STYLES.map((name) => `${name}:${plain(style.getPropertyValue(name))}`).join(";");
  });
  drawing.remove();
  parts.forEach((part, i) => part.setAttribute("style", styles[i]));
  for (const part of undisplayed) part.remove();
  return onPaper(drawing, paper);
}

/**
 * Gives a drawing the font and the background that the page gave it.
 * @type {(drawing: SVGElement, paper: string) => SVGElement}
 */
export function onPaper(drawing, paper) {
  drawing.prepend(svg("rect", { width: "100%", height: "100%", fill: paper }));
  return setAttributes(drawing, { style: `font-family:${FILE_FONT}` });
}

/**
 * @param {Element} drawing An <svg> that has a width and a height, and needs no style sheet.
 * @param {string} format "svg" or "png".
 * @returns {Promise<string>} A `data:` address.
 */
export async function fileOf(drawing, format) {
  const text = new XMLSerializer().serializeToString(drawing);
  const src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(text)}`;
  if (format === "svg") return src;

  const image = el("img", { src });
  await image.decode();
  const [width, height] = [image.width * PNG_SCALE, image.height * PNG_SCALE];
  const canvas = el("canvas", { width, height });
  canvas.getContext("2d")?.drawImage(image, 0, 0, width, height);
  return canvas.toDataURL();
}

/**
 * A style that drawing programs can read. A browser gives a mixed colour as color(srgb 0.1 0.2 0.3).
 * @param {string} value
 */
function plain(value) {
  if (value === "rgba(0, 0, 0, 0)") return "none";
  const mixed = value.match(/^color\(srgb ([^ ]+) ([^ ]+) ([^ )]+)/);
  return mixed ? `rgb(${mixed.slice(1).map((share) => Math.round(255 * Number(share)))})` : value;
}
