// @ts-nocheck
// An invisible component: Enter goes on to the next empty field, and then checks the answer.
// A Streamlit form would do the last, but it loses a draft when the student changes page.

export function mount({ parentElement }) {
  parentElement.dataset.enterChecks = ""; // the fields show a moment before this script runs
  document.addEventListener("keydown", onKey, true);
  return () => document.removeEventListener("keydown", onKey, true);
}

function onKey({ key, repeat, target }) {
  // Not on a checkbox, where Enter may be meant as a tick, and the first answer counts.
  if (key !== "Enter" || repeat || !["text", "radio"].includes(target.type)) return;
  const task = target.closest(".st-key-ex-task");
  if (!task) return;
  const empty = [...task.querySelectorAll('input[type="text"]')].find((field) => !field.value);
  // Afterwards, so that Streamlit has taken the field's text.
  setTimeout(() => (empty ? empty.focus() : task.querySelector(".st-key-ex-turn button").click()));
}
