// The editor as the field of “Build a graph”. The marker turns its drawing into an answer.

import { mount } from "../editor/editor.js";
import { tryStorage } from "./stored.js";

/** @import { EditorData, EditorGraph } from "../editor/types.js" */
/** @import { Answer, Reply } from "./types.js" */
/** @typedef {(drawing: EditorGraph | Answer, take: (reply: Reply) => void) => void} Convert */

const UNDO_KEY = "tmda.editor.1.exercise";

export class DrawingField {
  /** @type {Answer} */
  answer = [];
  /** @type {EditorGraph | null} */
  draft = null;
  listening = new AbortController();
  cleanUp = () => {};

  /**
   * @param {HTMLElement} element It holds editor.html.
   * @param {EditorData["limits"]} limits
   * @param {Answer} answer What the editor starts with.
   * @param {(answer: Answer) => void} onEdit
   * @param {Convert} convert
   */
  constructor(element, limits, answer, onEdit, convert) {
    this.element = element;
    this.limits = limits;
    this.onEdit = onEdit;
    this.convert = convert;
    // Otherwise Undo would bring back another question's drawing.
    tryStorage(() => sessionStorage.removeItem(UNDO_KEY));
    this.start(answer);
  }

  /** @param {Answer} answer One that cannot be read gives way to the question's first drawing. */
  start(answer) {
    this.convert(answer, ({ drawing }) => {
      if (drawing && "draft" in drawing) this.show(drawing);
      else if (answer.length) this.start([]);
    });
  }

  /** @param {EditorGraph} draft */
  edited(draft) {
    this.convert(draft, ({ drawing = { error: "" } }) => {
      this.show(drawing);
      this.onEdit(this.answer);
    });
  }

  /** @param {NonNullable<Reply["drawing"]>} drawing */
  show(drawing) {
    if ("draft" in drawing) Object.assign(this, drawing);
    if (!this.draft || !this.element.isConnected) return;
    this.listening.abort();
    this.listening = new AbortController();
    this.cleanUp = mount({
      parentElement: this.element,
      data: {
        given: { draft: this.draft, revision: "first" },
        error: "error" in drawing ? drawing.error : "",
        front: null,
        storage: { key: UNDO_KEY },
        limits: this.limits,
        fillsPage: false,
      },
      signal: this.listening.signal,
      setStateValue: (_, edit) => this.edited(Object(edit).draft),
      setTriggerValue() {},
    });
  }

  read() {
    return this.answer;
  }

  lock() {
    this.element.inert = true;
  }

  destroy() {
    this.listening.abort();
    this.cleanUp();
  }
}
