"""What every page shares: the navigation, the tab's title and the margins."""

from collections.abc import Mapping

import streamlit as st

from tmda.ui.server import callbacks, sweeper, visitor
from tmda.ui.server.components import component, invisible
from tmda.ui.server.launcher import APP_FOLDER
from tmda.web import WEB

HOME = "step_through"
# The name of a page's file and of its URL -> its title. They have no icons, since Streamlit
# would fetch one from the internet for the tab.
PAGES = {
    HOME: "Step through",
    "learn": "Learn",
    "build": "Build",
    "compare": "Compare",
    "exercises": "Exercises",
    "solve": "Solve",
    "teach": "Teach",
}

_PAGE, _ARRIVAL = "shell-page", "shell-arrival"
_menu = component("tmda_menu", "pages/menu.js")


def navigation() -> st.Page:
    """Show the top bar, and return the page that the visitor asked for."""
    sweeper.start()
    callbacks.patch_streamlit()
    return st.navigation([page(name) for name in PAGES], position="top")


def start_page(title: str) -> None:
    """Every page calls this first."""
    if visitor.skipped_the_main_script():
        navigation()
        st.rerun()
    if st.session_state.get(_PAGE) != title or visitor.went_back_or_forward():
        st.session_state.update({_PAGE: title, _ARRIVAL: arrival() + 1})
    logo = str(WEB / "pages" / "logo.svg")
    st.set_page_config(page_title=f"{title} · tmda", page_icon=logo, layout="wide")
    st.logo(logo)
    st.html(WEB / "pages" / "shell.css")
    with invisible():
        _menu(key="shell-menu")


def page(name: str) -> st.Page:
    """One of `PAGES`, for `st.page_link`."""
    file = APP_FOLDER / "pages" / f"{name}.py"
    return st.Page(file, title=PAGES[name], url_path=name, default=name == HOME)


def go_to(name: str, query: Mapping[str, str] | None = None) -> None:
    """Switch to one of `PAGES`, keeping the session. It does not work inside a callback."""
    st.switch_page(page(name), query_params=dict(query or {}))


def arrival() -> int:
    """A number that changes when the visitor comes to an address: by a link, a reload, the top
    bar, Back or Forward. It stays when the page itself rewrites the address."""
    return st.session_state.get(_ARRIVAL, 0)


def write_address(query: Mapping[str, str]) -> None:
    if st.query_params.to_dict() != query:
        st.query_params.from_dict(query)
