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
