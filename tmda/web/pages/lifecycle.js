// Stands between Streamlit and a component's modules. components.py appends the call to this file.

/** @typedef {import("../common/types.js").Call<unknown>} Call */
/** @typedef {(call: Call) => (() => void) | void} Mount */

/**
 * Imports the last of `modules`, each of which comes after those that it imports.
 *
 * They arrive with the component, so they need no request and cannot be stale. The same text gets
 * the same address, so the components of a tab share one instance of each module.
 * @param {Record<string, string>} modules The text of each, by the bare name that others import.
 * @returns {Promise<{mount: Mount}>}
 */
function importEntry(modules) {
  const known = (window.tmdaModules ??= new Map());
  /** @type {Record<string, string>} */
  const addresses = {};
  let address = "";
  for (const [name, source] of Object.entries(modules)) {
    const text = source.replace(/"(tmda\/[^"\n]+\.js)"/g, (whole, bare) =>
      bare in addresses ? `"${addresses[bare]}"` : whole,
    );
    address = known.get(text) ?? URL.createObjectURL(new Blob([text], { type: "text/javascript" }));
    known.set(text, (addresses[name] = address));
  }
  return import(address);
}

/**
 * The function that Streamlit calls whenever the component's data or the theme changes.
 *
 * If a run or a new theme comes while the module loads, Streamlit makes both calls, in either
 * order, and at once cleans up after the outdated one. That would take down what the other built.
 * @param {Record<string, string>} modules
 * @param {string} plotlyPath
 */
export async function component(modules, plotlyPath) {
  // The app may be served under a path, which Streamlit's own script gives away.
  const streamlit = document.querySelector('script[src*="static/js/"]');
  const { src } = /** @type {HTMLScriptElement} */ (streamlit);
  window.tmdaPlotlyUrl = new URL(`../../${plotlyPath}`, src).href;

  const { mount } = await importEntry(modules);
  /** @type {WeakMap<HTMLElement, {calling: AbortController, cleanUp: ReturnType<Mount>}>} */
  const mounted = new WeakMap();
  return (/** @type {Omit<Call, "signal">} */ call) => {
    const element = call.parentElement;
    // By the next task, an outdated call has been cleaned up, which cancels it.
    const timer = setTimeout(() => {
      mounted.get(element)?.calling.abort();
      const calling = new AbortController();
      mounted.set(element, { calling, cleanUp: mount({ ...call, signal: calling.signal }) });
    });
    return () => {
      clearTimeout(timer);
      if (element.isConnected) return;
      mounted.get(element)?.calling.abort();
      mounted.get(element)?.cleanUp?.();
      mounted.delete(element);
    };
  };
}
