// A map's scale bar, which follows the zoom.

const LONGEST_PX = 120;

/**
 * The longest round distance that fits in the bar, with its width on the screen.
 * @param {number} metresPerPixel
 * @returns {{ text: string, pixels: number }}
 */
export function scaleBar(metresPerPixel) {
  const most = LONGEST_PX * metresPerPixel;
  const power = 10 ** Math.floor(Math.log10(most));
  const metres = power * ([5, 2].find((factor) => factor * power <= most) ?? 1);
  const [amount, unit] = metres < 1000 ? [metres, "m"] : [metres / 1000, "km"];
  return { text: `${amount.toLocaleString("en")} ${unit}`, pixels: metres / metresPerPixel };
}

/**
 * @param {any} plot An element in which Plotly has drawn a map with one scale for x and y.
 * @param {number} metresPerUnit
 */
export function addScaleBar(plot, metresPerUnit) {
  const bar = document.createElement("div");
  bar.className = "tmda-scale-bar";
  plot.append(bar);

  function update() {
    const width = plot.querySelector(".nsewdrag")?.getBoundingClientRect().width;
    if (!width) return; // the map is hidden
    const [left, right] = plot.layout.xaxis.range;
    const { text, pixels } = scaleBar(((right - left) * metresPerUnit) / width);
    bar.textContent = text;
    bar.style.width = `${pixels}px`;
  }
  update();
  plot.on("plotly_afterplot", update);
  plot.on("plotly_relayout", update);
}
