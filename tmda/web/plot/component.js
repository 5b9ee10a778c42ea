// A cost plot of the paths that Python lists, in a Streamlit page.

import { el } from "../common/dom.js";
import { LonePlot } from "./lone_plot.js";

/** @import { Figure, Scene } from "./types.js" */

/** @type {WeakMap<HTMLElement, LonePlot>} */
const plots = new WeakMap();

/**
 * @param {Figure} figure
 * @returns {Scene}
 */
function sceneOf({ paths, picked, shadesPicked, line }) {
  const marks = paths.map(({ cost, name, text }, id) => ({
    id,
    point: cost,
    text: `${name} ${text}`,
  }));
  const chosen = picked === null ? [] : [marks[picked]];
  return {
    marks: {
      path: marks.filter(({ id }) => !paths[id].dominated),
      beaten: marks.filter(({ id }) => paths[id].dominated),
    },
    labels: [
      ...chosen.map(({ point, text, id }) => {
        return { point, text, brief: paths[id].text, bold: true, ring: 26 };
      }),
      ...paths.map(({ cost, text }) => ({ point: cost, text })),
    ],
    rings: chosen.map(({ point }) => ({ point, colour: "orange", size: 20 })),
    dominating: shadesPicked ? chosen.map(({ point }) => point) : [],
    line,
  };
}

/** @param {import("../common/types.js").Call<Figure>} call */
export function mount({ parentElement, data, setTriggerValue }) {
  const report = (/** @type {number} */ path) => setTriggerValue("pick", path);
  const plot =
    plots.get(parentElement) ?? new LonePlot(parentElement.appendChild(el("div")), report);
  plots.set(parentElement, plot);
  plot.onPick = report;
  plot.element.style.height = data.height;
  plot.plot.element.ariaLabel = data.label;
  plot.show(data.objectives, sceneOf(data));
  return () => plot.destroy();
}
