"""The fields of an answer. Whatever is entered is kept as a draft until it is checked."""

import contextlib
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import streamlit as st

from tmda.errors import InputError
from tmda.formats.link import decode_graph, encode_graph
from tmda.graph import Graph
from tmda.teaching.exercises.attempt import Attempt
from tmda.teaching.exercises.forms import (
    Answer,
    DrawGraph,
    Form,
    PickMany,
    PickOne,
    TypePoints,
    TypeVectors,
)
from tmda.teaching.exercises.sheets.markup import placeholder
from tmda.ui.text import escape_markdown
from tmda.ui.widgets.editor import edit_graph


@dataclass(frozen=True)
class Slot:
    """Where an answer goes. `key` starts the keys of its widgets."""

    attempt: Attempt
    index: int
    step: int
    key: str

    @property
    def kept(self) -> Answer:
        """The draft, or else the answer that was given."""
        given = self.attempt.answers[self.index][self.step : self.step + 1]
        return self.attempt.drafts.get((self.index, self.step), given[0] if given else [])

    def keep(self, answer: Answer) -> None:
        self.attempt.draft(self.index, self.step, answer)


def show_fields(form: Form, slot: Slot) -> Callable[[], Answer]:
    """Returns a function that gives the answer as it stands, even inside a callback."""
    kept, locked = slot.kept, not slot.attempt.is_open(slot.index, slot.step)
    keys: list[str] = []

    def entered() -> Answer:
        values = [st.session_state.get(key) for key in keys]
        if isinstance(form, PickMany):
            return [option for option, ticked in zip(form.options, values, strict=True) if ticked]
        return [value or "" for value in values]

    def field(value: object) -> dict[str, Any]:
        keys.append(key := f"{slot.key}-{len(keys)}")
        # An open field is set only if it differs, so as not to overwrite what is being typed.
        if locked or (kept and st.session_state.get(key) != value):
            st.session_state[key] = value
        # A callback runs even if the same click leads away from this question.
        return {"key": key, "disabled": locked, "on_change": lambda: slot.keep(entered())}

    def typed(label: str, example: str, text: str, width: Any) -> None:
        options = {"placeholder": example, "autocomplete": "off", "live": True, "width": width}
        st.text_input(
            escape_markdown(label) if _has_name(label) else label, **options, **field(text)
        )

    match form:
        case PickOne(options):
            st.radio(
                "Your answer",
                list(options),
                index=None,
                format_func=lambda option: escape_markdown(options[option]),
                label_visibility="collapsed",
                **field(next((option for option in kept if option in options), None)),
            )
        case PickMany(options):
            with st.container(horizontal=True, gap="xsmall"):
                for option, label in options.items():
                    # The label is ours, and a screen reader would read out its escapes.
                    st.checkbox(label, width=40 + 8 * len(label), **field(option in kept))
        case TypeVectors(labels, size, or_none=or_none):
            example = placeholder(size) + (" or none" if or_none else "")
            width = 30 + 8 * min(max(map(len, [example, *labels])), 20)
            with st.container(horizontal=True, gap="xsmall", vertical_alignment="bottom"):
                for i, label in enumerate(labels):
                    typed(label, example, "".join(kept[i : i + 1]), width)
        case TypePoints(label, size):
            # An answer from a release that had several lines here keeps them apart.
            text = "; ".join(kept).replace("\n", "; ")
            typed(label, f"{placeholder(size)} {placeholder(size)} …", text, "stretch")
    return entered


def _has_name(label: str) -> bool:
    """Whether it may hold a teacher's text. Others go unescaped, for a screen reader's sake."""
    return not re.fullmatch(r"π\([^\W_]+\)|[\w ,]+", label)


def show_editor(form: DrawGraph, slot: Slot) -> Graph:
    """Returns the graph as it stands."""
    memory = st.session_state.setdefault(f"{slot.key}-memory", {"start": form.start, "kept": []})
    # The editor takes a new starting graph as an order to replace the drawing.
    if restored := slot.kept != memory["kept"]:
        with contextlib.suppress(InputError):
            memory["start"] = decode_graph("".join(slot.kept))
    graph = edit_graph(memory["start"], key=slot.key, show_front=False)
    with contextlib.suppress(InputError):  # too large for an answer, as Check will say
        drawn = encode_graph(graph)
        if drawn != memory.setdefault("drawn", drawn) and not restored:
            slot.keep([drawn])
        memory["drawn"] = drawn
    memory["kept"] = slot.kept
    return graph
