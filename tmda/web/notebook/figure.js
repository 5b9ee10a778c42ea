// Draws a front or a map in a notebook's frame, with the app's own chart.

import { mount } from "../chart/chart.js";
import { el } from "../common/dom.js";
import { unpackText } from "../common/packed.js";
import { followTheme } from "../common/page_theme.js";

/**
 * @param {HTMLElement} main
 * @param {{packed: string, label: string}} data `packed` holds a Plotly figure as JSON.
 */
export async function start(main, { packed, label }) {
  const figure = await unpackText(packed);
  main.append(el("div", { class: "tmda-chart", role: "figure" }));
  const draw = () =>
    mount({
      parentElement: main,
      data: { figure, label, height: "100vh", followsZoom: false },
      signal: new AbortController().signal,
      // No Python is listening for clicks or zooms.
      setStateValue() {},
      setTriggerValue() {},
    });
  draw();
  followTheme(draw);
}
