// Asks bridge.py, which runs in a worker. The first request starts it, and shows its progress.

import { el, setText } from "../common/dom.js";

const FROM_DISK =
  "This needs Python, which a browser does not start from a file on disk. Open the course from a " +
  "web server: run “python -m http.server” in its folder, for one. The lessons, the samples and " +
  "the prepared practice sets work as they are.";
const BLOCKED =
  "This needs Python, but this browser or server blocks WebAssembly, which runs it. Try another " +
  "browser. The lessons, the samples and the prepared practice sets work as they are.";
const NOT_LOADED = "Python could not be loaded. Check your connection, and reload the page.";

/** Its message is written for the student. */
export class Refusal extends Error {}

const address = document.querySelector('meta[name="tmda-python"]')?.getAttribute("content");
/** Whether the site was made with the editor. */
export const hasPython = Boolean(address);

/** @type {Map<number, {resolve: (reply: string) => void, reject: (error: Error) => void}>} */
const waiting = new Map();
const [words, bar] = [el("span", { role: "status" }), el("progress", { "aria-label": "Python" })];
const progress = el("div", { class: "site-progress" }, words, bar);
/** @type {Worker | undefined} */
let worker;
let lastId = 0;

/**
 * Calls one of `_REQUESTS` in bridge.py. Requests are answered in the order in which they are made.
 * @param {string} name
 * @param {Record<string, unknown>} values
 * @throws {Refusal}
 */
export async function askPython(name, values) {
  if (location.protocol === "file:") throw new Refusal(FROM_DISK);
  const text = await new Promise((resolve, reject) => {
    worker ??= startWorker();
    waiting.set(++lastId, { resolve, reject });
    worker.postMessage({ id: lastId, request: JSON.stringify([name, values]) });
  });
  const { reply, refusal } = JSON.parse(text);
  if (refusal) throw new Refusal(refusal);
  return reply;
}

function startWorker() {
  const started = new Worker(address ?? "", { type: "module" });
  showProgress(0);
  document.body.append(progress);
  started.onerror = () => fail(NOT_LOADED);
  started.onmessage = ({ data: { id, reply, share, failure, isBlocked } }) => {
    if (failure) return fail(isBlocked ? BLOCKED : `${NOT_LOADED} ${failure.slice(-200)}`);
    if (share !== undefined) return showProgress(share);
    progress.remove();
    waiting.get(id)?.resolve(reply);
    waiting.delete(id);
  };
  return started;
}

/** @param {number} share Of the download. */
function showProgress(share) {
  setText(words, share < 1 ? "Fetching Python…" : "Starting Python…");
  if (share < 1) bar.value = share;
  else bar.removeAttribute("value");
}

/** @param {string} message The next request tries again. */
function fail(message) {
  worker?.terminate();
  worker = undefined;
  progress.remove();
  for (const { reject } of waiting.values()) reject(new Refusal(message));
  waiting.clear();
}

/**
 * Shows a refusal, or any text, above the page. The empty text takes it away.
 * @param {unknown} problem
 */
export function showNotice(problem) {
  if (typeof problem !== "string" && !(problem instanceof Refusal)) throw problem;
  const notice = /** @type {HTMLElement} */ (document.getElementById("site-notice"));
  setText(notice, typeof problem === "string" ? problem : problem.message);
}
