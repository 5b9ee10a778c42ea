// @ts-nocheck
// Hands key presses to a player, unless they are meant for another control.

const KEY_NAMES = {
  ArrowLeft: "←",
  ArrowRight: "→",
  ArrowUp: "↑",
  ArrowDown: "↓",
  " ": "Space",
  Escape: "Esc",
  p: "P",
  w: "W",
  z: "Z",
};

/**
 * A page's own player hears keys from anywhere, and a compact one only while it has the focus.
 * @template {{root: HTMLElement, ownsPage: boolean}} Player
 * @param {Player} player
 * @param {AbortSignal} signal
 * @param {Record<string, {keys: string[], act: (player: Player) => unknown}>} actions
 */
export function listenForKeys(player, signal, actions) {
  const options = { signal, capture: true };
  // A widget that was clicked keeps the focus, but only one reached with Tab should keep the keys.
  let tabbed = false;
  document.addEventListener("pointerdown", () => (tabbed = false), options);

  const belongsElsewhere = ({ target }, key) => {
    if (target.matches?.('[role="combobox"]:not([aria-expanded="true"])')) return !/[←→]/.test(key);
    if (
      target.closest?.(
        'textarea, input:not([type="range"], [type="checkbox"]), [role="listbox"], dialog, .tp-menu form',
      )
    )
      return true;
    if (/[↑↓]/.test(key) && target.matches?.("select")) return true;
    if (key === "Esc")
      return Boolean(document.querySelector(':popover-open:not(.tp-tip), [aria-expanded="true"]'));
    if (key === "Space" && target.matches?.("button, a, select, summary, input")) {
      return tabbed || !player.root.contains(target) || target.matches("select");
    }
    return (
      tabbed &&
      target.matches?.('[role="radio"], [role="slider"], [role="tab"], [role="radiogroup"] *')
    );
  };

  const onKey = (event) => {
    if (event.key === "Tab") tabbed = true;
    if (event.altKey || !event.key) return;
    const control = event.ctrlKey || event.metaKey ? "Ctrl " : "";
    const shift = event.shiftKey && event.key.startsWith("Arrow") ? "Shift " : "";
    const key = control + shift + (KEY_NAMES[event.key] ?? event.key);
    const action = Object.values(actions).find(({ keys }) => keys.includes(key));
    if (!action || belongsElsewhere(event, key)) return;
    if (!player.ownsPage && !player.root.contains(event.target)) return;
    event.preventDefault();
    event.stopPropagation();
    action.act(player);
  };
  document.addEventListener("keydown", onKey, options);
}
