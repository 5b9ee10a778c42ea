// @ts-nocheck
// The icons of a play bar, and buttons that show one.

import { el } from "./dom.js";

const ICONS = {
  first: "M6 5v14M18 6l-7 6 7 6",
  backIteration: "M11 6l-6 6 6 6M19 6l-6 6 6 6",
  back: "M15 6l-7 6 7 6",
  play: "M8 5.5v13l10-6.5z",
  pause: "M8.5 6v12M15.5 6v12",
  forward: "M9 6l7 6-7 6",
  forwardIteration: "M5 6l6 6-6 6M13 6l6 6-6 6",
  last: "M18 5v14M6 6l7 6-7 6",
  link: "M10 14a4 4 0 0 0 6 0l3-3a4 4 0 0 0-6-6l-1 1M14 10a4 4 0 0 0-6 0l-3 3a4 4 0 0 0 6 6l1-1",
  projector: "M4 9V4h5M20 9V4h-5M4 15v5h5M20 15v5h-5",
  enlarge: "M14 5h5v5M19 5l-6 6M10 19H5v-5M5 19l6-6",
  jump: "M4 16c1-8 11-10 15-3M20 8v6h-6M12 18v.1",
  picture: "M4 5h16v14H4zM4 16l5-5 4 4 2.5-2.5L20 17M15.5 9v.1",
  help: "M9 9a3 3 0 1 1 4.5 2.6c-1 .6-1.5 1.2-1.5 2.4M12 18v.1",
  close: "M6 6l12 12M18 6L6 18",
};

export function icon(name) {
  const holder = el("span", { class: "tp-icon", "aria-hidden": "true" });
  holder.innerHTML = `<svg viewBox="0 0 24 24"><path d="${ICONS[name]}"/></svg>`;
  return holder;
}

/** @type {(name: string, label: string, onclick?: () => void, key?: string) => HTMLButtonElement} */
export function iconButton(name, label, onclick, key) {
  const title = key ? `${label} (${key})` : label;
  return el("button", { type: "button", "aria-label": label, title, onclick }, icon(name));
}
