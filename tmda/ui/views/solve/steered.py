"""A widget's value that the page, too, may change."""

import uuid
from typing import Generic, TypeVar

import streamlit as st

T = TypeVar("T")


class Steered(Generic[T]):
    """Give the widget `value`, `key` and `on_change=take`.

    Writing to the session state is not enough: if the visitor acts before the new value reaches
    their browser, it sends the old one back. So a new value gets a new key.
    """

    def __init__(self, value: T) -> None:
        self.set(value)

    def set(self, value: T) -> None:
        self.value = value
        self.key = f"steered-{uuid.uuid4().hex}"

    def take(self) -> None:
        self.value = st.session_state.get(self.key, self.value)
