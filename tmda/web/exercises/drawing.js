// The editor as the field of “Build a graph”. The marker turns its drawing into an answer.

import { Editor } from "../editor/editor.js";

/** @import { EditorGraph } from "../editor/types.js" */
/** @import { TaskScreen } from "./task.js" */
/** @import { Answer, Drawn } from "./types.js" */

export class DrawingField {
  /** @type {Partial<Drawn>} What the marker has said. An error leaves the last graph in place. */
  drawn = {};
  /** @type {Editor | undefined} */
  editor;
  listening = new AbortController();

  /**
   * @param {HTMLElement} element It holds editor.html.
   * @param {Answer} answer What the editor starts with.
   * @param {TaskScreen} task
   */
  constructor(element, answer, task) {
    this.element = element;
    this.task = task;
    task.page.enqueue(() => this.show(answer));
  }

  /** @param {EditorGraph | Answer} given */
  async show(given) {
    const { drawing } = await this.task.ask({ drawing: given });
    const { draft, error, limits } = Object.assign(this.drawn, drawing);
    if (!this.element.isConnected) return;
    if (!this.editor) {
      // With no key, the history is not stored, so Undo brings back no other question's drawing.
      const settings = { storage: {}, limits, fillsPage: false };
      this.editor = new Editor(this.element.firstElementChild, settings);
      this.editor.attach(this.listening.signal);
    }
    const send = (/** @type {{draft: EditorGraph}} */ edit) =>
      this.task.page.enqueue(() => this.show(edit.draft).then(() => this.task.edited(this.read())));
    this.editor.receive({ given: { draft, revision: "first" }, error, front: null }, send);
  }

  read() {
    return this.drawn.answer ?? [];
  }

  lock() {
    this.element.inert = true;
  }

  destroy() {
    this.listening.abort();
    this.editor?.front.plot.destroy();
  }
}
