// An invisible component that carries a page's requests to marker.py, and brings the replies.
// It is apart from the page, so that a reply comes without all the page's scripts again.

/** @import { Call } from "../common/types.js" */
/** @import { Reply, Request } from "./types.js" */

// A request is lost if the connection drops, or if the server restarts.
const ASK_AGAIN_MS = 5000;

/** @type {Call<Uint8Array> | null} */
let channel = null;
/** @type {{id: string, link: string, request: Request, resolve: (reply: Reply) => void} | null} */
let waiting = null;
let timer = 0;

/**
 * A page asks one thing at a time.
 * @param {string} link That of the set.
 * @param {Request} request
 * @returns {Promise<Reply>}
 */
export function askServer(link, request) {
  return new Promise((resolve) => {
    waiting = { id: Math.random().toString(36).slice(2), link, request, resolve };
    send();
  });
}

function send() {
  clearTimeout(timer);
  if (!waiting || !channel) return;
  const { id, link, request } = waiting;
  channel.setStateValue("asked", { id, link, request, time: Date.now() });
  timer = setTimeout(send, ASK_AGAIN_MS);
}

/** @param {Call<Uint8Array>} call Its data is the latest request's id and reply. */
export function mount(call) {
  const isNew = channel?.parentElement !== call.parentElement;
  channel = call;
  const { id, reply } = JSON.parse(new TextDecoder().decode(call.data));
  if (waiting && waiting.id === id) {
    waiting.resolve(reply);
    waiting = null;
  }
  if (isNew) send();
  return () => {
    if (channel?.parentElement === call.parentElement) channel = null;
  };
}
