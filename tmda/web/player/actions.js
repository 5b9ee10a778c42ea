// What the buttons and keys do.

/** @import { Player } from "./player.js" */

// Page Up and Page Down are what a presenter's clicker sends.
/** @type {Record<string, {label: string, keys: string[], act: (player: Player) => void, needsHost?: boolean}>} */
export const ACTIONS = {
  back: { label: "Previous line", keys: ["←", "PageUp"], act: (p) => p.jump(p.position - 1) },
  forward: { label: "Next line", keys: ["→", "PageDown"], act: (p) => p.jump(p.position + 1) },
  backIteration: { label: "Previous iteration", keys: ["Shift ←"], act: (p) => p.iterate(-1) },
  forwardIteration: { label: "Next iteration", keys: ["Shift →"], act: (p) => p.iterate(1) },
  first: { label: "First step", keys: ["Home"], act: (p) => p.jump(0) },
  last: { label: "Last step", keys: ["End"], act: (p) => p.jump(p.last) },
  play: { label: "Play", keys: ["Space"], act: (p) => p.setPlaying(!p.playing) },
  projector: {
    label: "Projector mode",
    keys: ["P"],
    act: (p) => p.change({ projecting: p.ownsPage && !p.layout.projecting }),
  },
  whatIf: {
    label: "What if: change a cost",
    keys: ["W"],
    act: (p) => p.whatIf.open(),
    needsHost: true,
  },
  undo: { label: "Undo the change", keys: ["Ctrl Z"], act: (p) => p.whatIf.undo(), needsHost: true },
  escape: {
    label: "Let go of a pick, show all panels, or leave projector mode",
    keys: ["Esc"],
    act: (p) => p.escape(),
  },
};
