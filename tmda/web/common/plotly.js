// Plotly, from the app's server, from inside a page or from a file beside it: never from a CDN.

import { unpackText } from "./packed.js";

/**
 * Plotly is loaded once per tab. `window.Plotly` will not do, since Streamlit's copy sets it too.
 * @returns {Promise<import("./types.js").Plotly>}
 */
export function loadPlotly() {
  const packed = document.getElementById("tmda-packed-plotly")?.textContent;
  window.tmdaPlotly ??= packed ? runPacked(packed) : fetchScript();
  return window.tmdaPlotly;
}

/** @param {string} packed */
async function runPacked(packed) {
  const script = document.createElement("script");
  script.text = await unpackText(packed);
  document.head.append(script);
  script.remove();
  return window.Plotly;
}

/**
 * A script element, unlike `fetch` or a module, also loads a file beside a page opened from disk.
 * @returns {Promise<import("./types.js").Plotly>}
 */
function fetchScript() {
  return new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = window.tmdaPlotlyUrl;
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => {
      window.tmdaPlotly = undefined;
      reject(new Error("Plotly could not be loaded. Reload the page."));
    };
    document.head.append(script);
  });
}

/**
 * Users' text, for a figure's titles, labels and hover text.
 * @param {unknown} text
 */
export function escapePlotly(text) {
  return String(text).replace(/[&<>$%]/g, (character) => `&#${character.charCodeAt(0)};`);
}
