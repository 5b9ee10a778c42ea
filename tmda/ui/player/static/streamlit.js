// Starts the player in a Streamlit page.

// Streamlit calls this again on every rerun and change of theme, without cleaning up first.
export default function mount({ parentElement, data }) {
  let player = parentElement.tmdaPlayer;
  if (player?.options.identity === data.identity && player.root.isConnected) {
    player.resume(data);
  } else {
    player?.destroy();
    const options = { ...data, runs: data.runs.map((run) => JSON.parse(run)) };
    player = parentElement.tmdaPlayer = new Player(parentElement, loadPlotly(), options);
  }
  return () => player.destroy();
}
