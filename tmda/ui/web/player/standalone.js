// Starts the player in an exported page.

const exported = new Player(document.querySelector("main"), Promise.resolve(window.Plotly), {
  ...JSON.parse(document.getElementById("options").textContent),
  step: Number(new URLSearchParams(location.search).get("step")),
  offline: true,
});
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => exported.refresh());
