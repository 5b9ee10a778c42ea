// Chooses light or dark for a page that has no Streamlit.

// A notebook sends no event when its theme changes, so its colour is read again and again.
const LOOK_EVERY_MS = 500;

/**
 * The address decides with `theme=light` or `theme=dark`. Otherwise a page in a frame takes the
 * theme of the page around it, where the browser lets it look, and any other takes the system's.
 * @param {() => void} redraw Called whenever the colours have changed.
 */
export function followTheme(redraw) {
  const { dataset } = document.documentElement;
  const asked = new URLSearchParams(location.search).get("theme");
  const update = () => {
    const theme = asked === "light" || asked === "dark" ? asked : themeAroundFrame();
    if (!theme || theme === dataset.theme) return;
    dataset.theme = theme;
    redraw();
  };
  update();
  if (window.frameElement) setInterval(update, LOOK_EVERY_MS);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
}

/** Dark where the text around the frame is light. Null if there is no frame to look at. */
function themeAroundFrame() {
  const frame = window.frameElement;
  const colour = frame && parent.getComputedStyle(frame).color.match(/^rgba?\((\d+), (\d+), (\d+)/);
  if (!colour) return null;
  const [red, green, blue] = colour.slice(1).map(Number);
  return (red + green + blue) / 3 > 140 ? "dark" : "light";
}
