// An invisible component for the menu that stands in for the top bar in a narrow window.

const OPENER = '[data-testid="stExpandSidebarButton"]';
const CLOSER = '[data-testid="stSidebarCollapseButton"] button[aria-expanded="true"]';

/** @param {import("../common/types.js").Call<null>} call */
export function mount({ signal }) {
  // In the capture phase, since Streamlit removes this component while it handles the click.
  document.addEventListener("click", closeAfterChoice, { signal, capture: true });

  // The button shows "Menu" (see shell.css), and speech control needs it to have the same name.
  const nameOpener = () => document.querySelector(OPENER)?.setAttribute("aria-label", "Menu");
  const observer = new MutationObserver(nameOpener);
  const header = document.querySelector('[data-testid="stHeader"]');
  if (header) observer.observe(header, { childList: true, subtree: true });
  signal.addEventListener("abort", () => observer.disconnect());
  nameOpener();
}

/**
 * Streamlit does this on a phone, but on a tablet it leaves the menu over the new page.
 * @param {MouseEvent} event
 */
function closeAfterChoice({ target }) {
  if (!(target instanceof Element && target.closest('[data-testid="stSidebarNav"] a'))) return;
  setTimeout(() => /** @type {HTMLElement | null} */ (document.querySelector(CLOSER))?.click());
}
