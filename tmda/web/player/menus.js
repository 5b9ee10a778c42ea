// The cards that open from the bar of buttons.

import { el, setAttributes } from "../common/dom.js";
import { icon, iconButton } from "../common/icons.js";
import { keyMenu, menu } from "../common/play_bar.js";
import { fileOf, saveLink } from "../panel/saving.js";
import { ACTIONS } from "./actions.js";
import { PANELS } from "./layout.js";
import { printForm } from "./printing.js";
import { stepPicture } from "./step_picture.js";

/** @import { Player } from "./player.js" */
/** @import { Step } from "./types.js" */

/** @type {Record<string, (step: Step) => boolean>} */
export const JUMPS = {
  prune: (step) => step.kind === "Pruned",
  decreaseKey: (step) => step.kind === "DecreasedKey",
  "NQP promotion": (step) => step.kind === "Promoted",
  "point of the front": (step) => step.kind === "SolutionFound",
  replacement: (step) => step.line === "replace",
};
const HINTS = [
  "Point at or tap an underlined word to see what it means.",
  "In the graph, the step's path is amber, a shortcut is dashed, and a red cross ends a pruned path.",
  "Click a path or a node for its history. Drag in a plot to zoom, and double-click to zoom out.",
];

/** @type {(text: string, onclick?: () => void) => HTMLButtonElement} */
export const textButton = (text, onclick) =>
  el("button", { type: "button", class: "tp-text", onclick }, text);

/** @param {Player} player */
export function jumpMenu(player) {
  const hasLists = player.options.runs.some((run) => run.lists === "nqp");
  const label = "Run to the next…";
  const attributes = {
    type: "button",
    class: "tp-text tp-jump",
    "aria-label": label,
    title: label,
  };
  return menu(el("button", attributes, icon("jump"), el("span", {}, label)), (card) =>
    Object.entries(JUMPS).map(([name, test]) => {
      const next = player.positionsOf(test).find((position) => position > player.position);
      const button = textButton(hasLists ? name : name.replace("NQP ", ""), () => {
        card.hidePopover();
        player.jump(next ?? player.position);
      });
      button.disabled = next === undefined;
      button.append(el("small", {}, button.disabled ? "none ahead" : `step ${next}`));
      return button;
    }),
  );
}

/** @param {Player} player */
export function panelMenu(player) {
  const { layout } = player;
  return menu(textButton("Panels"), (card) => {
    const choices = layout.offered.map((name) => {
      const onchange = () => {
        layout.toggle(name);
        player.change();
      };
      const box = el("input", {
        type: "checkbox",
        checked: layout.panels.includes(name),
        onchange,
      });
      return el("label", {}, box, PANELS[name].name);
    });
    const reset = textButton("Back to the usual panels", () => {
      card.hidePopover();
      player.change({ chosen: null, enlarged: null });
    });
    return [...choices, reset];
  });
}

/** @param {Player} player */
export function pictureMenu(player) {
  return menu(iconButton("picture", "Save a picture or print"), (card) => {
    /** @type {(title: string, name: string, picture: () => Element | Promise<Element>) => HTMLElement} */
    const row = (title, name, picture) => {
      const buttons = ["PNG", "SVG"].map((format) => {
        const ending = format.toLowerCase();
        const button = textButton(format, async () => {
          card.hidePopover();
          const file = `${player.fileStem}-${name}-${player.position}.${ending}`;
          saveLink(file, await fileOf(await picture(), ending));
        });
        return setAttributes(button, { "aria-label": `Save as ${format}: ${title}` });
      });
      return el("div", { class: "tp-saving" }, el("span", {}, title), ...buttons);
    };
    const panels = player.stages.flatMap(({ named }, i, { length }) =>
      [...named].flatMap(([name, view]) => {
        if (!view.picture || view.element.hidden) return [];
        const letter = length > 1 ? "AB"[i] : "";
        const title = letter ? `${letter}: ${PANELS[name].name}` : PANELS[name].name;
        return row(title, letter ? `${letter}-${name}` : name, view.picture.bind(view));
      }),
    );
    return [
      row("The whole step", "step", () => stepPicture(player)),
      ...panels,
      el("h3", {}, "Print steps as one PDF"),
      printForm(player),
    ];
  });
}

/** @param {Player} player */
export function shareMenu(player) {
  return menu(iconButton("link", "Share this step"), () => {
    const { shareProblem } = player.options;
    if (shareProblem) return [el("p", {}, shareProblem)];
    const value = player.link();
    const field = el("input", { value, readonly: true, autofocus: true, "aria-label": "Link" });
    field.addEventListener("focus", () => field.select());
    const note = el("p", { role: "status" }, "This link opens the same graph, step and panels.");
    // Browsers allow this only on https and on this machine. Elsewhere the text is selected.
    navigator.clipboard?.writeText(value).then(
      () => note.prepend("Copied. "),
      () => {},
    );
    return [field, note];
  });
}

/** @param {Player} player */
export function helpMenu(player) {
  const { symbols } = player.options.runs[0].help;
  const actions = Object.values(ACTIONS).filter(
    ({ needsHost }) => !needsHost || player.options.recordAgain,
  );
  const notation = ["c", "π", "c̄", "β"].map((name) => symbols[name]);
  return keyMenu("Keys and notation", actions, [...notation, ...HINTS]);
}
