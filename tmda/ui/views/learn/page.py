"""The Learn page: one part of one lesson, beside its figure. The URL says which."""

from html import escape

import streamlit as st

from tmda import samples
from tmda.errors import InputError
from tmda.teaching.glossary import GLOSSARY
from tmda.teaching.lessons import LESSONS, PLACES, Place, neighbour, place_in, place_query
from tmda.teaching.lessons.lesson import Paths, Playing, Replaying
from tmda.ui.text import escape_markdown, show_error
from tmda.ui.views.learn.markup import markdown
from tmda.ui.views.learn.paths_view import show_paths
from tmda.ui.views.learn.question_view import show_question
from tmda.ui.views.learn.ticks import keep_in_browser, ticked
from tmda.ui.widgets import focus
from tmda.ui.widgets.choosing import bound_to_url
from tmda.ui.widgets.player import show_player
from tmda.ui.widgets.replay import show_replay
from tmda.web import WEB

_NUMBERS = {name: number for number, name in enumerate(LESSONS, 1)}
_TABS, _LAST_PLACE, _TURNS = "learn-lesson", "learn-last-place", "learn-turn-count"
_PLAYER_HEIGHT = 580  # learn.css fits it to the window
_REPLAY_HEIGHT = 600


def show_page() -> None:
    st.html(WEB / "pages" / "learn.css")
    place = _wanted_place()
    name, number = place
    lesson, key = LESSONS[name], _key(place)
    part = lesson.parts[number - 1]
    with st.container(key="learn-page"):
        bar = st.container(horizontal=True, horizontal_alignment="distribute", key="learn-bar")
        with st.container(horizontal=True, gap="medium", key="learn-columns"):
            # In the order of reading, which a phone keeps. A wide screen has the figure beside.
            words = st.container(key="learn-words")
            figure = st.container(key="learn-figure")
            asking = st.container(key="learn-asking")

    # First, so that the ticks include the answer that was just given.
    with asking:
        if show_question(part.question, key):
            ticked().add(place)
        _show_turns(place)
    with bar:
        _show_tabs(name)
        _show_glossary()
    with words:
        of_parts = f" · part {number} of {len(lesson.parts)}" * (len(lesson.parts) > 1)
        st.caption(f"{lesson.title}{of_parts}{' · ✓ answered' * (place in ticked())}")
        st.header(part.title, anchor=False)
        st.markdown(markdown(part.text))
        st.container(key="learn-action").markdown(f"**Try it.** {markdown(part.action)}")
    with figure:
        if isinstance(part.figure, Paths):
            show_paths(part.figure, key)
        elif isinstance(part.figure, Playing):
            _show_playing(part.figure, key)
        else:
            _show_replaying(part.figure, key)
    keep_in_browser()
    focus.follow(str(st.session_state.get(_TURNS, 0)), ".st-key-learn-words h2")


def _wanted_place() -> Place:
    """The link's. A visitor who comes back from another page goes on where they left off."""
    state = st.session_state
    # Streamlit forgets the tabs while another page is shown.
    if not st.query_params and _TABS not in state and _LAST_PLACE in state:
        _open(state[_LAST_PLACE])
    try:
        state[_LAST_PLACE] = place = place_in(st.query_params)
    except InputError as error:
        show_error(error)
        return place_in({})
    return place


def _key(place: Place) -> str:
    return "learn-{}-{}".format(*place)


def _open(place: Place) -> None:
    st.query_params.from_dict(place_query(place))


def _turn_to(place: Place) -> None:
    """Back and Next go to the top of the new part. The tabs keep the focus."""
    _open(place)
    st.session_state[_TURNS] = st.session_state.get(_TURNS, 0) + 1


def _show_tabs(current: str) -> None:
    def label(name: str) -> str:
        done = all(place in ticked() for place in PLACES if place[0] == name)
        return f"{_NUMBERS[name]} · {LESSONS[name].tab}{' ✓' * done}"

    st.segmented_control(
        "Lesson",
        list(LESSONS),
        format_func=label,
        required=True,
        label_visibility="collapsed",
        **bound_to_url(_TABS, current, lambda name: place_query((name, 1))),
    )


def _show_glossary() -> None:
    sections = []
    for name, terms in GLOSSARY.items():
        title = escape(f"Lesson {_NUMBERS[name]}: {LESSONS[name].title}")
        entries = (
            f"<dt>{escape(term)}</dt><dd>{escape(text)}</dd>" for term, text in terms.items()
        )
        sections.append(f'<a href="learn?lesson={name}">{title}</a><dl>{"".join(entries)}</dl>')
    with st.popover("Glossary", icon=":material/menu_book:"):
        st.html(f'<div class="learn-glossary">{"".join(sections)}</div>')


def _show_turns(place: Place) -> None:
    before, after = neighbour(place, -1), neighbour(place, 1)
    ends_lesson = after is None or after[0] != place[0]
    with st.container(horizontal=True, vertical_alignment="center", key="learn-turns"):
        if before:
            st.button("Back", on_click=_turn_to, args=(before,), key="learn-back")
        if after:
            st.button(
                "Next lesson" if ends_lesson else "Next",
                type="primary" if place in ticked() else "secondary",
                on_click=_turn_to,
                args=(after,),
                key="learn-next",
            )
    if ends_lesson:
        links = LESSONS[place[0]].onward.items()
        st.markdown(markdown(" · ".join(f"[{label}]({link})" for label, link in links)))


def _show_playing(figure: Playing, key: str) -> None:
    # The player steps without the server, so only a new one can be sent back to the same step.
    rewinds = st.session_state.get("learn-rewinds", 0)
    show_player(
        figure.trace,
        key=f"{key}-player-{rewinds}",
        step=figure.step,
        views=figure.views,
        height=_PLAYER_HEIGHT,
    )
    st.button(
        f"Back to step {figure.step}, where this part starts",
        type="tertiary",
        icon=":material/replay:",
        on_click=lambda: st.session_state.update({"learn-rewinds": rewinds + 1}),
    )


def _show_replaying(figure: Replaying, key: str) -> None:
    graph = samples.load(figure.sample)
    show_replay(graph, figure.algorithms, key=f"{key}-replay", height=_REPLAY_HEIGHT)
    st.caption(escape_markdown(graph.description))
