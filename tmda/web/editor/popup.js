// @ts-nocheck
// The small bar on the canvas for the selected node or arc: its name or costs, and its actions.

export class Popup {
  constructor(editor, element) {
    this.editor = editor;
    this.element = element;
    this.input = element.querySelector("input");
    this.input.addEventListener("blur", () => this.commit());
    this.input.addEventListener("input", () => this.draw());
    this.input.addEventListener("keydown", (event) => {
      if (event.key === "Escape") this.input.value = this.input.defaultValue;
      if (
        event.key === "Escape" ||
        (event.key === "Enter" && !event.isComposing && this.commit())
      ) {
        editor.select(null);
      }
    });
  }

  focus() {
    this.input.focus({ preventScroll: true });
    this.input.select();
  }

  /** Returns whether the text was acceptable. */
  commit() {
    const { editor, input } = this;
    if (!editor.selection) return true;
    const { node, arc } = editor.selection;
    return editor.commit(input, (change, typed) =>
      arc === undefined ? change.renameNode(node, typed) : change.setCosts(arc, typed),
    );
  }

  draw() {
    const { selection, draft, canvas } = this.editor;
    const { element, input } = this;
    element.hidden = !selection;
    if (selection !== this.shown) input.ariaInvalid = false;
    if (selection) {
      const { node, arc } = selection;
      const isArc = arc !== undefined;
      const text = isArc ? draft.arcs[arc].costs.join(", ") : draft.nodes[node].name;
      if (selection !== this.shown || text !== input.defaultValue)
        input.value = input.defaultValue = text;
      input.ariaLabel = isArc ? "Costs of the selected arc" : "Name of the selected node";
      input.style.width = `${Math.min(Math.max(input.value.length + 3, isArc ? 11 : 8), 32)}ch`;
      element.dataset.kind = isArc ? "arc" : "node";
      for (const role of ["source", "target"]) {
        element.querySelector(`[data-action=${role}]`).ariaPressed = draft[role] === node;
      }
      this.place(isArc ? canvas.labelBoxes[arc] : canvas.shapes[node], isArc);
    }
    this.shown = selection;
  }

  /** An arc's bar covers its label. A node's bar stays clear of the node and its rim. */
  place({ x, y }, isArc) {
    const { view, rimWidth } = this.editor.canvas;
    const { offsetWidth: width, offsetHeight: height, style } = this.element;
    const gap = view.radius + rimWidth + 4;
    const above = y - gap - height;
    const top = isArc ? y - height / 2 : above > 0 ? above : y + gap;
    const left = x - (isArc ? this.input.offsetWidth : width) / 2;
    style.left = `${Math.max(4, Math.min(left, view.width - width - 4))}px`;
    style.top = `${Math.max(4, Math.min(top, view.height - height - 4))}px`;
  }
}
