// Plotly, from this server or from inside an exported page: never from a CDN.

/**
 * It is fetched once per tab. `window.Plotly` will not do, since Streamlit's own copy sets it too.
 * @returns {Promise<import("./types.js").Plotly>}
 */
export function loadPlotly() {
  window.tmdaPlotly ??= new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = window.tmdaPlotlyUrl;
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => {
      window.tmdaPlotly = undefined;
      reject(new Error("Plotly could not be loaded. Reload the page."));
    };
    document.head.append(script);
  });
  return window.tmdaPlotly;
}

/**
 * Users' text, for a figure's titles, labels and hover text.
 * @param {unknown} text
 */
export function escapePlotly(text) {
  return String(text).replace(/[&<>$%]/g, (character) => `&#${character.charCodeAt(0)};`);
}
