// Starts a replay in an exported page.

import { el } from "../common/dom.js";
import { decodeBase85 } from "../common/packed.js";
import { followTheme } from "../common/page_theme.js";
import { unpack } from "./data.js";
import { Replay } from "./replay.js";

/**
 * @param {HTMLElement} main
 * @param {{description: string, packed: string}} data `packed` is in Base85.
 */
export async function start(main, { description, packed }) {
  if (description) main.append(el("p", { class: "tr-description" }, description));
  const replay = new Replay(main, await unpack(decodeBase85(packed)), null);
  followTheme(() => replay.refresh());
}
