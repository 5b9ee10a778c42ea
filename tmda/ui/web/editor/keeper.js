// An invisible component: stores the graph that Python gives it, or hands back the stored one.

function mount({ data, setStateValue }) {
  const history = new DraftHistory(data.storage);
  if (data.given) {
    history.accept(data.given);
  } else if (history.draft) {
    history.save(); // From now on this tab has its own copy.
    setStateValue("stored", { draft: history.draft, revision: history.revisions.at(-1) });
  } else if (data.waiting) {
    setStateValue("stored", {});
  }
}
