// @ts-nocheck
// An invisible component: moves the focus when Python says that the screen has changed.

const LOOK_EVERY_MS = 30;
const MOST_LOOKS = 300;
let shown = null;

export function mount({ data }) {
  const before = shown;
  shown = { page: location.pathname, screen: data.screen };
  if (before?.page === shown.page && before.screen !== shown.screen) moveFocus(data);
}

async function moveFocus({ screen, selector }) {
  for (let look = 0; look < MOST_LOOKS && shown.screen === screen; look++) {
    await new Promise((resolve) => setTimeout(resolve, LOOK_EVERY_MS));
    const target = document.querySelector(selector);
    if (!target) continue;
    if (document.activeElement.matches(":read-write")) return; // they are already typing
    if (target.tabIndex < 0) target.tabIndex = -1;
    target.focus();
    return;
  }
}
