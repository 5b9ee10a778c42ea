"""The Teach page. The session holds its settings, and the address follows them for a reload."""

import streamlit as st

from tmda.errors import InputError
from tmda.teaching.exercises.sets import LINK_FIELDS, set_from_query
from tmda.teaching.figures import STYLE
from tmda.ui import shell
from tmda.ui.text import show_error
from tmda.ui.views.teach.grading_view import PARTIAL_CREDIT, show_grading
from tmda.ui.views.teach.setting_view import chosen_set, show_setting, take_set
from tmda.ui.views.teach.site_view import show_site
from tmda.web import WEB
from tmda.wording import quoted

# By its name in the address: each tab's title, and what it shows.
_TABS = {
    "homework": ("Set homework", show_setting),
    "grade": ("Grade answers", show_grading),
    "site": ("Course site", show_site),
}
_OPEN_TAB, _ARRIVAL = "teach-open-tab", "teach-arrival"


def show_page() -> None:
    st.html(f"<style>{STYLE}</style>")
    st.html(WEB / "pages" / "exercises.css")
    state = st.session_state
    with st.container(key="ex-start"):
        st.title("Teach", anchor=False)
        # Always there, so that the tabs keep their place when an error comes or goes.
        with st.container():
            if state.get(_ARRIVAL) != shell.arrival():
                _follow_address()
                state[_ARRIVAL] = shell.arrival()
        titles = [title for title, _ in _TABS.values()]
        # A new key makes the tabs start from their default, which the address may have changed.
        key = f"teach-tabs-{shell.arrival()}"
        default, _ = _TABS[state.get(_OPEN_TAB, "homework")]
        tabs = st.tabs(
            titles, default=state.setdefault(f"{key}-first", default), key=key, on_change="rerun"
        )
        for tab, (name, (_, show)) in zip(tabs, _TABS.items(), strict=True):
            if tab.open:
                state[_OPEN_TAB] = name
                with tab:
                    show()
    exercises = chosen_set()
    credit = {"partial-credit": "1"} if state.get(PARTIAL_CREDIT) else {}
    shell.write_address(
        {"tab": state[_OPEN_TAB]} | credit | (exercises.query() if exercises else {})
    )


def _follow_address() -> None:
    """The top bar's link has no fields, and leaves everything as it was."""
    query = st.query_params.to_dict()
    if not query:
        return
    st.session_state[PARTIAL_CREDIT] = query.get("partial-credit") == "1"
    if (tab := query.get("tab", "homework")) in _TABS:
        st.session_state[_OPEN_TAB] = tab
    else:
        show_error(f"There is no tab {quoted(tab)}. They are {', '.join(_TABS)}.")
    try:
        if query.keys() & LINK_FIELDS:
            take_set(set_from_query(query))
    except InputError as error:
        show_error(error)
