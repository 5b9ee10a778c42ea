// The Build page: the editor, with Python in the place of the app's server.

import { setText } from "../common/dom.js";
import { part } from "../common/html.js";
import { followTheme } from "../common/page_theme.js";
import { Editor } from "../editor/editor.js";
import { saveLink } from "../panel/saving.js";
import { addressFields, addressOf, DRAWING } from "./playing.js";
import { askPython, showNotice } from "./python.js";

/** @import { EditorData } from "../editor/types.js" */
/** @typedef {Pick<EditorData, "given" | "front" | "error">} Shown */

const LARGEST_FILE_BYTES = 20e6;

/**
 * @param {HTMLElement} main
 * @param {{blank: Shown, limits: EditorData["limits"]}} data
 */
export function start(main, { blank, limits }) {
  const settings = { storage: DRAWING, limits, fillsPage: true };
  const editor = new Editor(main.querySelector(".ed"), settings);
  /** @param {Shown} shown */
  const receive = (shown) => editor.receive(shown, send);
  /** @param {{draft: unknown, revision: string}} edit */
  const send = ({ draft, revision }) =>
    askPython("edit", { draft, revision }).then(receive, showNotice);
  /** @param {Record<string, unknown>} from What `_open` in bridge.py takes. */
  const open = async (from) => receive(await askPython("open", from));
  /** @type {(action: () => Promise<unknown>) => () => void} */
  const attempt = (action) => () => {
    showNotice("");
    action().catch(showNotice);
  };

  // The editor works at once. Its front follows when Python has started.
  receive(blank);
  editor.attach(new AbortController().signal);
  followTheme(() => editor.draw());
  editor.report();
  const query = addressFields();
  if (["graph", "sample", "generate", "upload"].some((field) => query[field])) {
    attempt(async () => {
      await open({ query });
      // Or a reload would open the link's graph again, over later edits.
      history.replaceState(null, "", location.pathname);
    })();
  }

  const chooser = /** @type {HTMLInputElement} */ (part(main, "file"));
  part(main, "new").onclick = attempt(() => open({}));
  part(main, "open").onclick = () => chooser.click();
  chooser.onchange = attempt(async () => {
    const [file] = chooser.files ?? [];
    chooser.value = ""; // so that the same file can be chosen again
    if (file.size > LARGEST_FILE_BYTES) showNotice(`${file.name} is too large for the editor.`);
    else await open({ file: [file.name, await file.text()] });
  });
  part(main, "save").onclick = attempt(async () => {
    const { name, text } = await askPython("save", { draft: editor.draft });
    saveLink(name, URL.createObjectURL(new Blob([text], { type: "application/json" })));
  });

  const sharing = /** @type {HTMLDialogElement} */ (part(main, "sharing"));
  part(main, "share").onclick = attempt(async () => {
    const { graph, problem } = await askPython("link", { draft: editor.draft });
    if (problem) return showNotice(problem);
    for (const link of sharing.querySelectorAll("a")) {
      link.search = addressOf("", { graph });
      setText(link, link.href);
    }
    sharing.showModal();
  });
  part(main, "play").onclick = attempt(async () => {
    const { graph } = await askPython("link", { draft: editor.draft });
    // A student who came from a run goes back to its algorithm. With no graph in its address, that
    // page plays the stored drawing.
    const fields = Object.entries({ graph, algorithm: query.algorithm, off: query.off });
    const given = fields.filter(([, value]) => value);
    location.assign(addressOf("step-through.html", Object.fromEntries(given)));
  });
}
