// An invisible component: keeps the graphs that a teacher has added to the course site.

const KEY = "tmda.site-graphs.1";

/**
 * The data is the list to store, as JSON. It is null until Python has been handed the stored one.
 * @param {import("../common/types.js").Call<{graphs: string | null}>} call
 */
export function mount({ data: { graphs }, setStateValue }) {
  let stored = null;
  try {
    if (graphs === null) stored = localStorage.getItem(KEY);
    else localStorage.setItem(KEY, graphs);
  } catch {
    // The browser forbids storage, or it is full. The list then lasts as long as the session.
  }
  if (graphs === null) setStateValue("stored", stored ?? "[]");
}
