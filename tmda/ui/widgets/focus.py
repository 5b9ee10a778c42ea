"""Keeps a keyboard user's place when a rerun takes away the control that they pressed."""

import streamlit as st

from tmda.ui.web import WEB
from tmda.ui.widgets.plotly_bundle import component

_focus = component("tmda_focus", [WEB / "common" / "focus.js"])


def follow(screen: str, selector: str) -> None:
    """Focus what the CSS `selector` names whenever `screen` changes, but not on arrival."""
    # The event container takes no room.
    with st._event:
        _focus(key="focus", data={"screen": screen, "selector": selector})
