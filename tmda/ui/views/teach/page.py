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
from tmda.ui.widgets.settable_value import SettableValue
from tmda.web import WEB
from tmda.wording import quoted

# By each tab's title: its name in the address, and what it shows.
_TABS = {
    "Set homework": ("homework", show_setting),
    "Grade answers": ("grade", show_grading),
    "Course site": ("site", show_site),
}
_OPEN_TAB, _ARRIVAL = "teach-open-tab", "teach-arrival"


def show_page() -> None:
    st.html(f"<style>{STYLE}</style>")
    st.html(WEB / "pages" / "exercises.css")
    state = st.session_state
    tab = state.setdefault(_OPEN_TAB, SettableValue(next(iter(_TABS))))
    with st.container(key="ex-start"):
        st.title("Teach", anchor=False)
        # Always there, so that the tabs keep their place when an error comes or goes.
        with st.container():
            if state.get(_ARRIVAL) != shell.arrival():
                _follow_address(tab)
                state[_ARRIVAL] = shell.arrival()
        tabs = st.tabs(list(_TABS), default=tab.value, **tab.bound())
        for place, (title, (_, show)) in zip(tabs, _TABS.items(), strict=True):
            # The settings are always there, to take what was typed just before another tab opened.
            if title == tab.value or show is show_setting:
                with place:
                    show()
    name, exercises = _TABS[tab.value][0], chosen_set()
    credit = {"partial-credit": "1"} if state.get(PARTIAL_CREDIT) else {}
    shell.write_address({"tab": name} | credit | (exercises.query() if exercises else {}))


def _follow_address(tab: SettableValue[str]) -> None:
    """The top bar's link has no fields, and leaves everything as it was."""
    query = st.query_params.to_dict()
    if not query:
        return
    st.session_state[PARTIAL_CREDIT] = query.get("partial-credit") == "1"
    titles = {name: title for title, (name, _) in _TABS.items()}
    if (name := query.get("tab", "homework")) in titles:
        tab.set(titles[name])
    else:
        show_error(f"There is no tab {quoted(name)}. They are {', '.join(titles)}.")
    try:
        if query.keys() & LINK_FIELDS:
            take_set(set_from_query(query))
    except InputError as error:
        show_error(error)
