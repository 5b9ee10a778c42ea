// Explanations that appear on hover, focus or tap. Any element with `data-tip` has one.

import { el, setAttributes, setText } from "../common/dom.js";
import { clamp } from "../common/numbers.js";

let made = 0;

/**
 * Makes an element into a word that explains itself.
 * @template {HTMLElement} E
 * @param {E} element
 * @param {string | undefined} tip
 * @param {boolean} [isTabStop]
 */
export function explained(element, tip, isTabStop = true) {
  element.classList.toggle("tp-term", Boolean(tip));
  return setAttributes(element, { "data-tip": tip, tabindex: tip && (isTabStop ? 0 : -1) });
}

export class Tips {
  /** @type {Element | null} */
  owner = null;

  /**
   * @param {HTMLElement} root
   * @param {AbortSignal} signal
   */
  constructor(root, signal) {
    const attributes = { id: `tp-tip-${made++}`, class: "tp-tip", role: "tooltip" };
    this.card = root.appendChild(el("div", { ...attributes, popover: "manual" }));
    /** @type {(event: Event) => void} */
    const follow = ({ target }) => {
      if (target instanceof Element && target !== this.card)
        this.show(target.closest("[data-tip]"));
    };
    // A finger has no hover, and one that scrolls past a word does not ask about it.
    /** @type {(listener: (event: Event) => void) => (event: PointerEvent) => void} */
    const byMouse = (listener) => (event) => {
      if (event.pointerType !== "touch" && !event.buttons) listener(event);
    };
    const hide = () => this.show(null);
    root.addEventListener("pointermove", byMouse(follow));
    root.addEventListener("pointerleave", byMouse(hide));
    root.addEventListener("focusin", follow);
    root.addEventListener("focusout", hide);
    root.addEventListener("click", follow);
    const options = { signal, capture: true };
    document.addEventListener("pointerdown", hide, options);
    document.addEventListener("keydown", ({ key }) => key === "Escape" && hide(), options);
    for (const type of ["wheel", "touchmove"]) root.addEventListener(type, hide, { passive: true });
  }

  /** @param {Element | null} owner */
  show(owner) {
    const { card } = this;
    if (owner === this.owner) return;
    this.owner?.removeAttribute("aria-describedby");
    this.owner = owner;
    card.togglePopover(Boolean(owner));
    if (!owner) return;
    owner.setAttribute("aria-describedby", card.id);
    setText(card, owner.getAttribute("data-tip") ?? "");
    // The pointer may move onto an explanation to read it, but passes through a path's or a node's.
    card.style.pointerEvents = owner.matches(".tp-term") ? "auto" : "none";
    card.style.left = "0";
    const { left, top, bottom } = owner.getBoundingClientRect();
    const { offsetWidth: width, offsetHeight: height } = card;
    card.style.left = `${clamp(left, 4, innerWidth - width - 4)}px`;
    card.style.top = `${bottom + height < innerHeight ? bottom : Math.max(top - height, 0)}px`;
  }
}
