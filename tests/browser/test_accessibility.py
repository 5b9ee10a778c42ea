"""axe-core finds no fault of WCAG 2.2 level A or AA on any page, in either theme."""

from importlib.resources import files

import pytest
from playwright.sync_api import expect

from tests.browser.solving import COUNTEREXAMPLE, drop_files, picked, solve
from tests.browser.waiting import wait_until_idle

AXE = files("axe_playwright_python").joinpath("axe.min.js")
FIND_FAULTS = """async () => {
  // A colour that is still fading in would be judged at the wrong contrast.
  const fading = document.getAnimations().filter((a) => a.effect.getTiming().iterations === 1);
  await Promise.allSettled(fading.map((animation) => animation.finished));
  const runOnly = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
  const { violations } = await axe.run(document, { runOnly, resultTypes: ["violations"] });
  return violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.html.slice(0, 200)} ${node.failureSummary}`));
}"""
# Each page, and what shows that it is ready.
PAGES = {
    "Step through": ".tmda-player[data-drawn]",
    "Learn": ".tmda-lesson .tmda-plot[data-ready]",
    "Compare": "[data-testid=outcome]",
    "Exercises": "[data-testid=stMain] button[kind=primary]",
    "Teach": "[data-testid=stMain] code",
    "Solve": ".tmda-chart[data-ready]",
    "Build": "[data-testid=live-front] li",
}


@pytest.mark.parametrize(
    ("theme", "width", "height"),
    [("light", 1366, 768), ("dark", 390, 844)],
    ids=["laptop", "phone"],
)
def test_no_page_has_a_fault(new_page, theme, width, height):
    page = new_page(color_scheme=theme, viewport={"width": width, "height": height})
    page.goto("/?sample=decoy&step=50")
    page.evaluate(AXE.read_text("utf-8"))
    faults = []

    def check(place):
        wait_until_idle(page)
        faults.extend(f"{place}: {fault}" for fault in page.evaluate(FIND_FAULTS))

    for title, ready in PAGES.items():
        if title != "Step through":
            if width < 700:
                page.get_by_role("button", name="Menu", exact=True).click()
            page.get_by_role("link", name=title, exact=True).click()
        expect(page).to_have_title(f"{title} · tmda")
        wait_until_idle(page)
        page.locator(ready).first.wait_for(state="attached")
        check(title)
        if title == "Solve":
            solve(page)
            picked(page).get_by_role("button", name="Pin").click()
            page.get_by_role("region", name="The pinned paths").wait_for()
            check("A front")
    drop_files(page, {"roads.csv": f"{COUNTEREXAMPLE}x,y,1,1\n"})
    check("An upload")
    assert not faults, "\n".join(faults)
