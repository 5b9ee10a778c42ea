"""Keeps a keyboard user's place when a rerun takes away the control that they pressed."""

from tmda.ui.server.components import IDLE_APP, component, invisible

_focus = component("tmda_focus", "common/focus.js")


def follow(screen: str, selector: str) -> None:
    """Focus what the CSS `selector` names whenever `screen` changes, but not on arrival."""
    with invisible():
        # The selector waits for the end of the run, or it might match the previous screen.
        _focus(key="focus", data={"screen": screen, "selector": f"{IDLE_APP} {selector}"})
