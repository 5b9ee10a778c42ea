// Fetches Plotly while the server is still recording the run. The player reports any failure.
export default function preload() {
  loadPlotly().catch(() => {});
}
