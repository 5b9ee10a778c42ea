"""What every page shares: the navigation, the tab's title and the margins."""

from collections.abc import Mapping

import streamlit as st
from streamlit.runtime.pages_manager import PagesManager

from tmda.ui.server import sweeper
from tmda.ui.server.launcher import APP_FOLDER
from tmda.ui.web import WEB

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
}

_SENT_TO = "shell-sent-to"


def navigation() -> st.Page:
    """Show the top bar, and return the page that the visitor asked for."""
    sweeper.start()
    return st.navigation([page(name) for name in PAGES], position="top")


def start_page(title: str) -> None:
    """Every page calls this first."""
    if PagesManager.uses_pages_directory:
        # If the first request to `streamlit run app.py` is a deep link, Streamlit skips app.py.
        navigation()
        st.rerun()
    logo = str(WEB / "pages" / "logo.svg")
    st.set_page_config(page_title=f"{title} · tmda", page_icon=logo, layout="wide")
    st.logo(logo)
    st.html(WEB / "pages" / "shell.css")


def page(name: str) -> st.Page:
    """One of `PAGES`, for `st.page_link`."""
    file = APP_FOLDER / "pages" / f"{name}.py"
    return st.Page(file, title=PAGES[name], url_path=name, default=name == HOME)


def go_to(name: str, query: Mapping[str, str] | None = None) -> None:
    """Switch to one of `PAGES`, keeping the session. It does not work inside a callback."""
    st.session_state[_SENT_TO] = name
    st.switch_page(page(name), query_params=dict(query or {}))


def was_sent_to(name: str) -> bool:
    """True once after `go_to(name)`, and not after a click in the top bar."""
    return st.session_state.pop(_SENT_TO, None) == name
