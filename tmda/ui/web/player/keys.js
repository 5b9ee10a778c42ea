// @ts-nocheck
// What the buttons and keys do.

// Page Up and Page Down are what a presenter's clicker sends.
export const ACTIONS = {
  back: { label: "Previous line", keys: ["←", "PageUp"], act: (p) => p.jump(p.position - 1) },
  forward: { label: "Next line", keys: ["→", "PageDown"], act: (p) => p.jump(p.position + 1) },
  backIteration: { label: "Previous iteration", keys: ["Shift ←"], act: (p) => p.iterate(-1) },
  forwardIteration: { label: "Next iteration", keys: ["Shift →"], act: (p) => p.iterate(1) },
  first: { label: "First step", keys: ["Home"], act: (p) => p.jump(0) },
  last: { label: "Last step", keys: ["End"], act: (p) => p.jump(p.last) },
  play: { label: "Play", keys: ["Space"], act: (p) => p.setPlaying(!p.playing) },
  projector: { label: "Projector mode", keys: ["P"], act: (p) => p.setProjecting(!p.projecting) },
  escape: {
    label: "Let go of a pick, or leave projector mode",
    keys: ["Esc"],
    act: (p) => p.escape(),
  },
};
const KEY_NAMES = { ArrowLeft: "←", ArrowRight: "→", " ": "Space", Escape: "Esc", p: "P" };

/** A page's own player hears keys from anywhere, and a compact one only while it has the focus. */
export function listenForKeys(player, signal) {
  const options = { signal, capture: true };
  // A widget that was clicked keeps the focus, but only one reached with Tab should keep the keys.
  let tabbed = false;
  document.addEventListener("pointerdown", () => (tabbed = false), options);

  const belongsElsewhere = ({ target }, key) => {
    if (target.matches?.('[role="combobox"]:not([aria-expanded="true"])')) return !/[←→]/.test(key);
    if (
      target.closest?.(
        'textarea, input:not([type="range"], [type="checkbox"]), [role="listbox"], dialog',
      )
    )
      return true;
    if (key === "Esc")
      return Boolean(document.querySelector(':popover-open, [aria-expanded="true"]'));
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
    if (event.ctrlKey || event.metaKey || event.altKey || !event.key) return;
    const shift = event.shiftKey && event.key.startsWith("Arrow") ? "Shift " : "";
    const key = shift + (KEY_NAMES[event.key] ?? event.key);
    const action = Object.values(ACTIONS).find(({ keys }) => keys.includes(key));
    if (!action || belongsElsewhere(event, key)) return;
    if (!player.ownsPage && !player.root.contains(event.target)) return;
    event.preventDefault();
    event.stopPropagation();
    action.act(player);
  };
  document.addEventListener("keydown", onKey, options);
}
