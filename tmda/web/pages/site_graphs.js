// An invisible component: keeps the graphs that a teacher has added to the course site.

import { tryStorage } from "../common/storage.js";

const KEY = "tmda.site-graphs.1";

/**
 * The data is the list to store, as JSON. It is null until Python has been handed the stored one.
 * If the browser stores nothing, the list lasts as long as the session.
 * @param {import("../common/types.js").Call<{graphs: string | null}>} call
 */
export function mount({ data: { graphs }, setStateValue }) {
  if (graphs === null) setStateValue("stored", tryStorage(() => localStorage.getItem(KEY)) ?? "[]");
  else tryStorage(() => localStorage.setItem(KEY, graphs));
}
