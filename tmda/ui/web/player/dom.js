// Small helpers for elements, text and colours.

/** An element. Attributes that start with "on" are listeners. Strings stay text. */
function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value);
  }
  element.append(...children.filter(Boolean));
  return element;
}

const ICONS = {
  first: "M6 5v14M18 6l-7 6 7 6",
  backIteration: "M11 6l-6 6 6 6M19 6l-6 6 6 6",
  back: "M15 6l-7 6 7 6",
  play: "M8 5.5v13l10-6.5z",
  pause: "M8.5 6v12M15.5 6v12",
  forward: "M9 6l7 6-7 6",
  forwardIteration: "M5 6l6 6-6 6M13 6l6 6-6 6",
  last: "M18 5v14M6 6l7 6-7 6",
  link: "M10 14a4 4 0 0 0 6 0l3-3a4 4 0 0 0-6-6l-1 1M14 10a4 4 0 0 0-6 0l-3 3a4 4 0 0 0 6 6l1-1",
  projector: "M4 9V4h5M20 9V4h-5M4 15v5h5M20 15v5h-5",
  help: "M9 9a3 3 0 1 1 4.5 2.6c-1 .6-1.5 1.2-1.5 2.4M12 18v.1",
  close: "M6 6l12 12M18 6L6 18",
};

function icon(name) {
  const holder = el("span", { class: "tp-icon", "aria-hidden": "true" });
  holder.innerHTML = `<svg viewBox="0 0 24 24"><path d="${ICONS[name]}"/></svg>`;
  return holder;
}

function iconButton(name, label, onclick, key) {
  const title = key ? `${label} (${key})` : label;
  return el("button", { type: "button", "aria-label": label, title, onclick }, icon(name));
}

/** Changes the text only if it differs, so that a screen reader does not repeat it. */
function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/** The colours and font in force at `root`, as plain values that Plotly understands. */
function readTheme(root) {
  const probe = root.appendChild(el("span"));
  const channels = (variable) => {
    probe.style.color = `var(${variable})`;
    return getComputedStyle(probe)
      .color.match(/[\d.]+/g)
      .slice(0, 3)
      .map(Number);
  };
  const paper = channels("--st-background-color");
  const ink = channels("--st-text-color");
  const blend = (colour, share) =>
    `rgb(${colour.map((value, i) => Math.round(value * share + paper[i] * (1 - share)))})`;
  const style = getComputedStyle(root);
  const theme = {
    paper: blend(ink, 0),
    ink: blend(ink, 1),
    muted: blend(ink, 0.68),
    line: blend(ink, 0.42),
    faint: blend(ink, 0.08),
    tint: {},
    font: style.fontFamily,
    scale: parseFloat(style.fontSize) / 14,
  };
  for (const name of ["blue", "orange", "green", "vermilion", "purple"]) {
    const colour = channels(`--tmda-${name}`);
    theme[name] = blend(colour, 1);
    theme.tint[name] = blend(colour, 0.2);
  }
  theme.dominated = blend(channels("--tmda-green"), 0.28);
  theme.blueText = `rgb(${channels("--tmda-blue").map((value, i) => Math.round(0.75 * value + 0.25 * ink[i]))})`;
  probe.remove();
  return theme;
}

const ruler = document.createElement("canvas").getContext("2d");
const measured = new Map(); // font -> size -> text -> width
let rulerFont;

const mapIn = (map, key) => map.get(key) ?? map.set(key, new Map()).get(key);

function textWidth(text, size, theme) {
  const widths = mapIn(mapIn(measured, theme.font), size);
  if (!widths.has(text)) {
    const font = `${size}px ${theme.font}`;
    if (font !== rulerFont) ruler.font = rulerFont = font; // slow even if it is the same
    widths.set(text, ruler.measureText(text).width);
  }
  return widths.get(text);
}

/** `text` within `width`. It loses its middle, since a path is told by both of its ends. */
function shortened(text, width, size, theme) {
  if (textWidth(text, size, theme) <= width) return text;
  const letters = [...text];
  for (let kept = Math.min(letters.length, Math.ceil(width / 3)); kept > 1; kept--) {
    const start = Math.floor(kept / 2);
    const short = `${letters.slice(0, start).join("")}…${letters.slice(start - kept).join("")}`;
    if (textWidth(short, size, theme) <= width) return short;
  }
  return "…";
}
