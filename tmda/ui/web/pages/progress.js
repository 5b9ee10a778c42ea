// @ts-nocheck
// An invisible component: keeps the answers in the browser, and hands back any that Python lacks.

const STORAGE_KEY = "tmda.exercises.1";
let lastWritten = null;

export function mount({ data, setStateValue }) {
  try {
    const stored = localStorage.getItem(STORAGE_KEY);
    // It is from an earlier visit or another tab, so Python must merge it before it is overwritten.
    if (stored && ![data.text, data.merged, lastWritten].includes(stored)) {
      setStateValue("stored", stored);
    } else {
      localStorage.setItem(STORAGE_KEY, data.text);
      lastWritten = data.text;
    }
  } catch {
    // The browser forbids storage. The answers then last as long as the session.
  }
}
