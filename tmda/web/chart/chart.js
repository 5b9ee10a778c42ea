// @ts-nocheck
// Draws a figure that Python made, in the theme's colours, and reports clicks and zooms.

import { loadPlotly } from "../common/plotly.js";
import { addScaleBar } from "./scale_bar.js";

const VIEW_PAUSE_MS = 150;
const CLICK_SLOP_PX = 4;
const BUTTONS = {
  flat: ["zoomIn2d", "zoomOut2d", "resetScale2d", "toImage"],
  solid: ["resetCameraDefault3d", "toImage"],
};

function themeOf(element) {
  const colour = (name) => getComputedStyle(element).getPropertyValue(`--st-${name}`).trim();
  const [text, grid, paper] = ["text-color", "border-color", "background-color"].map(colour);
  const grey = getComputedStyle(element).getPropertyValue("--tmda-plain").trim();
  const axis = { gridcolor: grid, zeroline: false, automargin: true, title: { standoff: 8 } };
  const wall = { gridcolor: grid, zeroline: false, showspikes: false, nticks: 4 };
  return {
    layout: {
      font: { color: text, family: colour("font"), size: 13 },
      paper_bgcolor: paper,
      plot_bgcolor: paper,
      xaxis: axis,
      yaxis: axis,
      scene: { xaxis: wall, yaxis: wall, zaxis: wall },
      hoverlabel: { bgcolor: paper, bordercolor: grid, font: { color: text } },
      modebar: { bgcolor: "transparent", color: grey, activecolor: text },
    },
  };
}

function hasWebGL() {
  return (window.tmdaHasWebGL ??= Boolean(document.createElement("canvas").getContext("webgl")));
}

function reportPoints(plot) {
  plot.on("plotly_click", ({ points: [point] }) => {
    const index = point.customdata ?? point.fullData.customdata?.[point.pointNumber];
    if (index !== undefined) plot.streamlit.setTriggerValue("click", index);
  });
}

// Plotly reports clicks on its points only, but most of a large network is an image.
function reportPlaces(plot) {
  let press;
  plot.addEventListener("pointerdown", (event) => {
    if (!event.target.matches(".nsewdrag")) return;
    press = event;
    // On the document, since Plotly covers the page while a button is down.
    document.addEventListener("pointerup", release, { once: true });
  });
  function release(event) {
    const moved = Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY);
    if (moved > CLICK_SLOP_PX) return;
    const box = plot.querySelector(".nsewdrag").getBoundingClientRect();
    const [left, right, bottom, top] = viewOf(plot);
    plot.streamlit.setTriggerValue("click", [
      left + ((event.clientX - box.left) / box.width) * (right - left),
      top - ((event.clientY - box.top) / box.height) * (top - bottom),
    ]);
  }
}

function reportViews(plot) {
  let timer;
  const zoomedView = () => (plot.layout.xaxis.autorange ? null : viewOf(plot));
  let reported = String(zoomedView());
  function report() {
    if (!plot.layout) return; // it was removed during the pause
    const view = zoomedView();
    if (String(view) === reported) return;
    reported = String(view);
    plot.streamlit.setStateValue("view", view);
  }
  function reportAfterPause() {
    clearTimeout(timer);
    timer = setTimeout(report, VIEW_PAUSE_MS);
  }
  plot.on("plotly_afterplot", reportAfterPause);
  plot.on("plotly_relayout", reportAfterPause);
}

function viewOf(plot) {
  return [...plot.layout.xaxis.range, ...plot.layout.yaxis.range];
}

async function draw(plot) {
  const Plotly = await loadPlotly();
  if (!plot.isConnected) return;
  const { figure, isMap, followsZoom, metresPerUnit } = plot.streamlit.data;
  const template = themeOf(plot);
  const content = figure + JSON.stringify(template);
  if (content === plot.drawn) return;
  const isFirst = !plot.drawn;
  plot.drawn = content;

  const { data, layout } = JSON.parse(figure);
  for (const trace of data) {
    if (trace.type === "scattergl" && !hasWebGL()) trace.type = "scatter";
  }
  if (isMap && !isFirst) {
    // Plotly's uirevision loses part of a zoom that is still under way.
    for (const axis of ["xaxis", "yaxis"]) layout[axis].range = [...plot.layout[axis].range];
  }
  await Plotly.react(plot, data, { ...layout, template }, {
    scrollZoom: isMap ? true : "gl3d",
    doubleClick: isMap ? false : "reset+autosize",
    displaylogo: false,
    showSendToCloud: false,
    showTips: false,
    modeBarButtons: [layout.scene ? BUTTONS.solid : BUTTONS.flat],
  });
  if (!isFirst || !plot.layout) return;
  (isMap ? reportPlaces : reportPoints)(plot);
  if (followsZoom) reportViews(plot);
  if (metresPerUnit) addScaleBar(plot, metresPerUnit);
  plot.resizer = new ResizeObserver(() => plot.offsetWidth && Plotly.Plots.resize(plot));
  plot.resizer.observe(plot);
  plot.dataset.ready = "";
}

/** @param {import("../common/types.js").Call<import("./types.js").Chart>} streamlit */
export function mount(streamlit) {
  const plot = streamlit.parentElement.querySelector(".tmda-chart");
  plot.streamlit = streamlit;
  plot.style.height = streamlit.data.height;
  plot.setAttribute("aria-label", streamlit.data.label);
  draw(plot);
  return async () => {
    plot.resizer?.disconnect();
    (await loadPlotly()).purge(plot); // a browser allows only a few WebGL contexts
  };
}
