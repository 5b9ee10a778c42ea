// The strip of counts beneath two runs. It follows the page's player, and a click moves that.

const RUNS = [
  { letter: "A", colour: "--tmda-blue", dash: "solid" },
  { letter: "B", colour: "--tmda-orange", dash: "4px,3px" },
];
const MARGIN = { l: 30, r: 8, t: 5, b: 5 };

function add(parent, tag, className, text = "") {
  const element = parent.appendChild(document.createElement(tag));
  return Object.assign(element, { className, textContent: text });
}

const scrubber = () => document.querySelector('.tmda-player input[type="range"]');

class CountChart {
  /** `series` has a value for each run and position. The chart starts at position `from`. */
  constructor(parent, name, series, from) {
    Object.assign(this, { series, from, last: series[0].length - 1 });
    const panel = add(parent, "section", "tl-chart");
    panel.ariaLabel = name;
    const header = add(panel, "header", "");
    add(header, "b", "", name);
    this.values = RUNS.map(({ letter }) => add(header, "span", `tl-run tl-${letter}`));
    this.plot = add(panel, "div", "tl-plot");
    this.track = add(panel, "div", "tl-track");
    this.track.style.marginInline = `${MARGIN.l}px ${MARGIN.r}px`;
    this.track.title = "Click to go to this step";
    this.ahead = add(this.track, "div", "tl-ahead");
    this.track.onpointerdown = this.track.onpointermove = (event) => this.pointed(event);
  }

  pointed({ buttons, clientX }) {
    const slider = scrubber();
    if (buttons !== 1 || !slider) return;
    const { left, width } = this.track.getBoundingClientRect();
    slider.value = Math.round(this.from + ((clientX - left) / width) * (this.last - this.from));
    slider.dispatchEvent(new Event("input"));
  }

  show(position) {
    const share = Math.max(position - this.from, 0) / (this.last - this.from);
    this.ahead.style.left = `${100 * share}%`;
    RUNS.forEach(({ letter }, run) => {
      this.values[run].textContent = `${letter} ${this.series[run][position] ?? 0}`;
    });
  }

  draw(plotly) {
    const { clientWidth: width, clientHeight: height } = this.plot;
    if (!width || !height) return;
    const style = getComputedStyle(this.plot);
    const variable = (name) => style.getPropertyValue(name).trim();
    const top = this.series.flat().reduce((most, value) => Math.max(most, value), 1);
    const data = RUNS.map(({ colour, dash }, run) => ({
      y: this.series[run],
      mode: "lines",
      line: { color: variable(colour), dash, shape: "hv", width: 2 },
    }));
    const layout = {
      width,
      height,
      margin: MARGIN,
      showlegend: false,
      paper_bgcolor: "rgba(0,0,0,0)",
      plot_bgcolor: "rgba(0,0,0,0)",
      font: { color: style.color, family: style.fontFamily, size: 11 },
      xaxis: { visible: false, range: [this.from, this.last] },
      yaxis: {
        range: [-0.08 * top, 1.08 * top],
        tickvals: [0, top],
        gridcolor: variable("--st-border-color"),
        zeroline: false,
      },
    };
    plotly.react(this.plot, data, layout, { staticPlot: true });
  }
}

// Streamlit calls this again on every rerun and change of theme, without cleaning up first.
function mount({ parentElement, data }) {
  parentElement.removeTimeline?.();
  const root = add(parentElement, "div", "tmda-timeline");
  const outcome = add(root, "p", data.wrong ? "tl-outcome tl-wrong" : "tl-outcome");
  outcome.dataset.testid = "outcome";
  add(outcome, "b", "", data.wrong ? "▲ Wrong result" : "Result");
  outcome.append(data.outcome);
  const charts = Object.entries(data.counts).map(
    ([name, series]) => new CountChart(root, name, series, data.from),
  );

  const follow = () => charts.forEach((chart) => chart.show(Number(scrubber()?.value ?? 0)));
  const steps = new MutationObserver(follow);
  steps.observe(document.body, { subtree: true, attributeFilter: ["data-drawn"] });
  follow();
  const sizes = new ResizeObserver(async () => {
    const plotly = await loadPlotly();
    for (const chart of charts) chart.draw(plotly);
  });
  sizes.observe(root);

  parentElement.removeTimeline = () => {
    steps.disconnect();
    sizes.disconnect();
    root.remove();
  };
  return parentElement.removeTimeline;
}
