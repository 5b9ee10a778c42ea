// The front page: adds the lessons' ticks and the practice scores that this browser has kept.

import { setText } from "../common/dom.js";
import { storedScore } from "../exercises/stored.js";
import { isTicked } from "../lesson/ticks.js";

/** @param {HTMLElement} main */
function showLessons(main) {
  const cards = /** @type {HTMLElement[]} */ ([...main.querySelectorAll("[data-lesson]")]);
  let isBegun = false;
  /** @type {{href: string, label: string} | undefined} */
  let next;
  for (const card of cards) {
    const parts = Array.from({ length: Number(card.dataset.parts) }, (_, i) => i + 1);
    const open = parts.filter((part) => !isTicked(card.dataset.lesson ?? "", part));
    const answered = parts.length - open.length;
    if (answered) {
      isBegun = true;
      const words = open.length ? `${answered} of ${parts.length} parts answered` : "✓ Done";
      setText(/** @type {Element} */ (card.querySelector("small")), words);
    }
    card.classList.toggle("front-done", !open.length);
    if (open.length) {
      const href = `${card.querySelector("a")?.getAttribute("href")}?part=${open[0]}`;
      next ??= { href, label: `Carry on with lesson ${card.dataset.number}` };
    }
  }
  const button = /** @type {HTMLAnchorElement} */ (main.querySelector(".front-start"));
  if (!isBegun) return;
  button.href = next?.href ?? "#practice";
  setText(button, next?.label ?? "Go on to practice");
}

/** @param {HTMLElement} main */
function showScores(main) {
  for (const link of main.querySelectorAll("[data-stored]")) {
    const score = storedScore(link.getAttribute("data-stored") ?? "");
    setText(/** @type {Element} */ (link.querySelector("small")), score ? ` ${score}` : "");
  }
}

/** @param {HTMLElement} main */
export function start(main) {
  const show = () => {
    showLessons(main);
    showScores(main);
  };
  show();
  // The Back button may bring the page back as it was, without running its script again.
  addEventListener("pageshow", show);
}
