"""Makes Streamlit call a widget's callback in full for each change, and at no other time.

Both faults that are patched here show when a visitor acts before the last run has reached their
browser. There is no public way to avoid them.
"""

from contextvars import ContextVar
from functools import cache
from typing import Any

from tmda.ui.server.internals import uses_internals

# True in a thread while it takes in a request's widgets and calls their callbacks.
_is_taking_changes = ContextVar("is_taking_changes", default=False)
_STALE_WIDGETS = "a quick click may bring back an earlier graph or answer"


@cache
def patch_streamlit() -> None:
    _take_changes_in_full()
    _remove_callbacks_with_their_widgets()


@uses_internals("a quick click may be lost", otherwise=None)
def _take_changes_in_full() -> None:
    """Streamlit would stop a run for the next request just before a callback, or within one.

    The change would then be lost. A click is sent only once, and a value that has been taken in
    shows no difference in the next run.
    """
    from streamlit.runtime.scriptrunner.script_runner import ScriptRunner
    from streamlit.runtime.state import SafeSessionState

    take_changes = SafeSessionState.on_script_will_rerun
    stop_if_asked = ScriptRunner._maybe_handle_execution_control_request

    def take_in_full(*arguments: Any, **options: Any) -> Any:
        before = _is_taking_changes.set(True)
        try:
            return take_changes(*arguments, **options)
        finally:
            _is_taking_changes.reset(before)

    def stop_unless_taking(*arguments: Any, **options: Any) -> None:
        if not _is_taking_changes.get():
            stop_if_asked(*arguments, **options)

    SafeSessionState.on_script_will_rerun = take_in_full  # type: ignore[method-assign]
    ScriptRunner._maybe_handle_execution_control_request = stop_unless_taking  # type: ignore[method-assign]


@uses_internals(_STALE_WIDGETS, otherwise=None)
def _remove_callbacks_with_their_widgets() -> None:
    """Streamlit would forget the value of a widget that has left the page, but not its callback.

    The browser sends that value until it has seen the run end. The value would then count as a
    change, and the callback would bring back an earlier graph or answer.
    """
    from streamlit.runtime.state import SessionState

    remove_widgets = SessionState._remove_stale_widgets

    def remove_both(*arguments: Any, **options: Any) -> None:
        remove_widgets(*arguments, **options)
        _remove_stale_callbacks(*arguments, **options)

    SessionState._remove_stale_widgets = remove_both  # type: ignore[method-assign]


@uses_internals(_STALE_WIDGETS, otherwise=None)
def _remove_stale_callbacks(state: Any, active_ids: frozenset[str]) -> None:
    widgets = state._new_widget_state
    kept = active_ids | widgets.states.keys() | state._old_state.keys()
    for stale_id in widgets.widget_metadata.keys() - kept:
        # A trigger, such as a click, is sent only once. A component's never counts as active.
        if "trigger" not in (widgets.widget_metadata[stale_id].value_type or ""):
            del widgets.widget_metadata[stale_id]
