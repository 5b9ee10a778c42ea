// Prints a range of steps, one to a page, for the browser to save as a PDF.

import { el, setAttributes, setText } from "../common/dom.js";
import { clamp } from "../common/numbers.js";
import { counted } from "../common/text.js";
import { stepPicture } from "./step_picture.js";

/** @import { Player } from "./player.js" */

const MOST_PAGES = 200;

/**
 * The ways to give a range. `numbers` has the step or the iteration at each position.
 * @param {Player} player
 */
function unitsOf({ frames, stages }) {
  const iterations = frames.map((frame) =>
    Math.max(...frame.map((step, i) => stages[i].tape.run.steps[step].iteration)),
  );
  const always = () => true;
  const endsIteration = (/** @type {number} */ at) => iterations[at] !== iterations[at + 1];
  return [
    { name: "Steps", numbers: [...frames.keys()], isPrinted: always },
    { name: "Iterations, with all their steps", numbers: iterations, isPrinted: always },
    { name: "Iterations, by their last step", numbers: iterations, isPrinted: endsIteration },
  ];
}

/** @type {(pages: number, file: string) => string} */
const beamerLine = (pages, file) =>
  String.raw`\foreach \n in {1,...,${pages}} {\includegraphics<\n>[page=\n, ` +
  String.raw`width=\textwidth, height=.85\textheight, keepaspectratio]{${file}.pdf}}`;

/** @param {Player} player */
export function printForm(player) {
  const units = unitsOf(player);
  const options = units.map(({ name }) => el("option", {}, name));
  const unit = el("select", { "aria-label": "What to print" }, ...options);
  const [from, to] = [0, 1].map(() => el("input", { type: "number", min: 0, required: true }));
  const code = el("input", { type: "checkbox", checked: true });
  const button = el("button", { class: "tp-text tp-primary" });
  const line = el("code", { "data-testid": "beamer-line" });

  const positions = () => {
    const { numbers, isPrinted } = units[unit.selectedIndex];
    const isInRange = (/** @type {number} */ at) =>
      from.valueAsNumber <= numbers[at] && numbers[at] <= to.valueAsNumber;
    return [...numbers.keys()].filter(isInRange).filter(isPrinted);
  };
  const count = () => {
    const { length } = positions();
    button.disabled = !length || length > MOST_PAGES;
    const pages = length > MOST_PAGES ? `at most ${MOST_PAGES} pages` : counted(length, "page");
    setText(button, `Print ${pages}`);
    setText(line, beamerLine(clamp(length, 1, MOST_PAGES), player.fileStem));
  };
  const startHere = () => {
    const { numbers } = units[unit.selectedIndex];
    const end = Math.min(player.position + MOST_PAGES - 1, player.last);
    from.max = to.max = String(numbers[player.last]);
    [from.valueAsNumber, to.valueAsNumber] = [numbers[player.position], numbers[end]];
    count();
  };
  const onsubmit = async (/** @type {Event} */ event) => {
    event.preventDefault();
    button.disabled = true;
    const report = (/** @type {number} */ page) => setText(button, `Drawing page ${page}…`);
    print(await pagesAt(player, positions(), code.checked, report), player.fileStem);
    count();
  };
  unit.onchange = startHere;
  from.oninput = to.oninput = count;
  startHere();
  return el(
    "form",
    { class: "tp-print-form", onsubmit },
    unit,
    el("div", {}, el("label", {}, "from", from), el("label", {}, "to", to)),
    el("label", {}, code, "With the pseudocode"),
    button,
    el("p", {}, "Choose “Save as PDF”. In a Beamer frame, with \\usepackage{pgffor}:"),
    line,
  );
}

/**
 * @param {Player} player It visits each position, and then goes back to its own.
 * @param {number[]} positions
 * @param {boolean} withCode
 * @param {(page: number) => void} report
 */
async function pagesAt(player, positions, withCode, report) {
  const start = player.position;
  const pages = [];
  for (const position of positions) {
    report(pages.length + 1);
    player.jump(position);
    player.draw();
    pages.push(await stepPicture(player, withCode));
  }
  player.jump(start);
  return pages;
}

/**
 * @param {SVGElement[]} pages
 * @param {string} title The browser names the PDF after it.
 */
function print(pages, title) {
  // With one size for all, the panels stand still from slide to slide.
  const [width, height] = ["width", "height"].map((side) =>
    Math.max(...pages.map((page) => Number(page.getAttribute(side)))),
  );
  for (const page of pages) setAttributes(page, { width, height });
  const paper = el("style", {}, `@page { size: ${width}px ${height}px; margin: 0 }`);
  const holder = document.body.appendChild(el("div", { class: "tp-pages" }, paper, ...pages));
  const usualTitle = document.title;
  const restore = () => {
    holder.remove();
    document.title = usualTitle;
  };
  document.title = title;
  addEventListener("afterprint", restore, { once: true });
  window.print();
}
