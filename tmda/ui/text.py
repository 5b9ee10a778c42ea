"""Keeps users' text as text, wherever Streamlit would interpret it."""

import re
from collections.abc import Sequence
from typing import Any

import streamlit as st

from tmda.errors import InputError

# A screen reader gets a label with its escapes, so the commonest harmless marks have none: a - or _
# inside a word, and a colon before a space.
_PUNCTUATION = re.compile(r"(?!(?<=[^\W_])[-_][^\W_]|: )[!-/:-@\[-`{-~]")
# Streamlit makes links, emoji, icons and arrows after Markdown has dropped its escapes. A word
# joiner, which is invisible, breaks up what it looks for.
_REPLACED_LATER = re.compile(r"(?<=:)(?=\S)|(?<=www)(?=\.)|(?<=\w)(?=@)|(?<=[-<>~])(?=[->=])", re.I)
_MARKUP = re.compile(r"[\\`*~<>&@\n]|\$.*\$|\][(:]|:\S|www\.|--|\b_|_\b|^\W|^\d+[.)]", re.I)


def escape_markdown(text: object) -> str:
    """For `st.markdown`, captions, alerts, and the labels and options of buttons and radios.

    The options of a selectbox or multiselect, `st.text`, `st.code` and `st.dataframe` need none.
    """
    joined = _REPLACED_LATER.sub("\u2060", str(text))
    escaped = _PUNCTUATION.sub(r"\\\g<0>", joined)
    return "  \n".join(line.strip() for line in escaped.splitlines())


def widget_label(text: str) -> str:
    """A widget's whole label. A screen reader would read escapes out, so it has them only if it
    might hold markup. Units such as (km/h), [m], % and $ need none."""
    return escape_markdown(text) if _MARKUP.search(text) else text


def show_error(error: InputError | str) -> None:
    st.error(escape_markdown(error), icon=":material/error:")


def show_table(titles: Sequence[str], columns: Sequence[Any], alt: str, **options: Any) -> None:
    """The columns are keyed by number, since an objective may have any name."""
    st.dataframe(
        {str(i): column for i, column in enumerate(columns)},
        column_config={str(i): title for i, title in enumerate(titles)},
        hide_index=True,
        alt=alt,
        **options,
    )
