"""A widget's value that the page, too, may change."""

import uuid
from collections.abc import Callable
from typing import Any, Generic, TypeVar

import streamlit as st

T = TypeVar("T")


class SettableValue(Generic[T]):
    """Give the widget `value` as its default, and `**bound()`.

    Writing to the session state is not enough: if the visitor acts before the new value reaches
    their browser, it sends the old one back. So a new value gets a new key.
    """

    def __init__(self, value: T) -> None:
        self.set(value)

    def set(self, value: T) -> None:
        self.value = value
        self._key = f"steered-{uuid.uuid4().hex}"

    def bound(
        self, then: Callable[[], None] | None = None, clearable: bool = False
    ) -> dict[str, Any]:
        """A widget's arguments. `then` is called after the visitor has changed the value.

        A number field is `clearable` only if its default is None, so it gets its value by key.
        """
        key = self._key
        if clearable:
            st.session_state.setdefault(key, self.value)

        def take() -> None:
            self.value = st.session_state[key]
            if then:
                then()

        return {"key": key, "on_change": take}
