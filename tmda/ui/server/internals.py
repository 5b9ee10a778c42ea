"""Lets the app go on when a newer Streamlit has renamed an internal that we use."""

import logging
from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")


def uses_internals(loss: str, otherwise: Any) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """Switches a function off for good if a name that it imports or reads is missing.

    One warning is logged, which says what the `loss` is, and every call then returns `otherwise`.
    """

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        is_on = True

        @wraps(function)
        def unless_off(*arguments: P.args, **options: P.kwargs) -> T:
            nonlocal is_on
            if is_on:
                try:
                    return function(*arguments, **options)
                except (ImportError, AttributeError, TypeError) as error:
                    is_on = False
                    logging.getLogger("tmda").warning(
                        "This Streamlit is too new for a part of tmda (%s), so %s. Upgrade tmda, "
                        "or install an earlier Streamlit.",
                        error,
                        loss,
                    )
            return otherwise

        return unless_off

    return decorate
