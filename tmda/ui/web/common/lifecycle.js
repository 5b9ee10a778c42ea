// Goes after the scripts of every component, and stands between Streamlit and their `mount`.
//
// If a run or a new theme comes while the module loads, Streamlit makes both calls, in either
// order, and at once cleans up after the outdated one. That would take down what the other built.

const cleanUps = new WeakMap();

export default function mountUnlessOutdated(call) {
  const element = call.parentElement;
  // By the next task, an outdated call has been cleaned up, which cancels it.
  const timer = setTimeout(() => cleanUps.set(element, mount(call)));
  return () => {
    clearTimeout(timer);
    if (element.isConnected) return;
    cleanUps.get(element)?.();
    cleanUps.delete(element);
  };
}
