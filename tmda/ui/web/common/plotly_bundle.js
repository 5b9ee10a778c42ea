// Goes before the scripts of every component that plotly_bundle.py assembles.

/** Plotly, fetched once per tab from this server. Streamlit's own copy also sets window.Plotly. */
function loadPlotly() {
  window.tmdaPlotly ??= new Promise((resolve, reject) => {
    // The app may be served under a path, which Streamlit's own script gives away.
    const streamlit = document.querySelector('script[src*="static/js/"]').src;
    const script = document.createElement("script");
    script.src = new URL(`../../${PLOTLY_PATH}`, streamlit);
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => {
      window.tmdaPlotly = undefined;
      reject(new Error("Plotly could not be loaded. Reload the page."));
    };
    document.head.append(script);
  });
  return window.tmdaPlotly;
}

/** Users' text, for a figure's titles, labels and hover text. */
function escapePlotly(text) {
  return String(text).replace(/[&<>$%]/g, (character) => `&#${character.charCodeAt(0)};`);
}
