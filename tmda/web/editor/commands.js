// @ts-nocheck
// What the buttons and the keys do.

/** By a button's `data-action`. `index` is that of its table row or column, if it has one. */
export const ACTIONS = {
  undo: (editor) => editor.history.canUndo && editor.travel(-1),
  redo: (editor) => editor.history.canRedo && editor.travel(1),
  tidy: (editor) => editor.change((change) => (change.draft.autoLayout = true)),
  zoomIn: (editor) => editor.zoom(1.3),
  zoomOut: (editor) => editor.zoom(1 / 1.3),
  fit: (editor) => editor.fit(),
  source: (editor) =>
    editor.changeByHand((change) => change.setEnd("source", editor.selection.node)),
  target: (editor) =>
    editor.changeByHand((change) => change.setEnd("target", editor.selection.node)),
  loop: (editor) => editor.drawArc(editor.selection.node, () => editor.selection.node),
  reverse: (editor) => editor.changeByHand((change) => change.reverseArc(editor.selection.arc)),
  deleteSelected(editor) {
    const { node, arc } = editor.selection;
    editor.select(null);
    editor.changeByHand((change) =>
      arc === undefined ? change.deleteNode(node) : change.deleteArc(arc),
    );
  },
  deleteArc: (editor, index) => editor.change((change) => change.deleteArc(index)),
  deleteNode: (editor, index) => editor.change((change) => change.deleteNode(index)),
  addArcRow: (editor) => editor.tables.addRow(editor.tables.arcs),
  addNodeRow: (editor) => editor.tables.addRow(editor.tables.nodes),
  addObjective(editor) {
    if (!editor.change((change) => change.addObjective())) return;
    const name = [...editor.tables.arcs.tHead.querySelectorAll("input")].at(-1);
    name.focus();
    name.select();
    if (editor.draft.arcs.length)
      editor.say("Every arc costs 1 in the new objective, until you change it.");
  },
  deleteObjective(editor, index) {
    editor.change((change) => change.deleteObjective(index));
    editor.tables.arcs.tHead.querySelector("input").focus();
  },
};

const NUDGES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const NUDGE_PIXELS = 16;

export function handleUndoKeys(editor, event) {
  const key = event.key?.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key)) return;
  // Text that is still being typed has the browser's own undo.
  const input = event.target.closest("input, textarea");
  if (input && (!editor.root.contains(input) || input.value !== input.defaultValue)) return;
  event.preventDefault();
  ACTIONS[key === "y" || event.shiftKey ? "redo" : "undo"](editor);
}

export function handleCanvasKeys(editor, event) {
  const { selection } = editor;
  // Ctrl with Alt is AltGr, and like Alt on a Mac it types letters such as ł.
  if (event.metaKey || (event.ctrlKey && !event.altKey)) return;
  // Any character may start a name or a cost, so none is a shortcut while something is selected.
  if (selection && /^(\S|Dead|Process)$/u.test(event.key)) return editor.popup.focus();
  if (event.altKey) return;
  const action = {
    "+": "zoomIn",
    "=": "zoomIn",
    "-": "zoomOut",
    0: "fit",
    ...(selection && { Delete: "deleteSelected", Backspace: "deleteSelected" }),
  }[event.key];

  if (action) ACTIONS[action](editor);
  else if (event.key === "Escape") {
    editor.gestures.cancel();
    editor.select(null);
  } else if (selection && ["Enter", "F2"].includes(event.key)) editor.popup.focus();
  else if (event.key === " " && editor.draft.nodes.length) {
    editor.select({ node: ((selection?.node ?? -1) + 1) % editor.draft.nodes.length });
  } else if (event.key in NUDGES)
    nudge(editor, ...NUDGES[event.key].map((sign) => sign * NUDGE_PIXELS));
  else return;
  event.preventDefault();
}

/** Moves the selected node, or else the view. */
function nudge(editor, right, up) {
  const node = editor.selection?.node;
  if (node === undefined) return editor.pan(-right, up);
  const { x, y } = editor.canvas.shapes[node];
  const point = editor.canvas.view.snapped({ x: x + right, y: y - up }, editor.draft.nodes);
  editor.changeByHand((change) => change.moveNode(node, point));
}
