"""Makes Streamlit call a widget's callback in full for each change, and at no other time.

Both faults that are mended here show when a visitor acts before the last run has reached their
browser. There is no public way to mend them. The version of Streamlit is pinned, and
tests hold the behaviour.
"""

from contextvars import ContextVar
from functools import cache
from typing import Any

from streamlit.runtime.scriptrunner.script_runner import ScriptRunner
from streamlit.runtime.state import SafeSessionState, SessionState

_take_changes = SafeSessionState.on_script_will_rerun
_stop_if_asked = ScriptRunner._maybe_handle_execution_control_request
_remove_stale_widgets = SessionState._remove_stale_widgets
# True in a thread while it takes in a request's widgets and calls their callbacks.
_is_taking_changes = ContextVar("is_taking_changes", default=False)


@cache
def patch_streamlit() -> None:
    SafeSessionState.on_script_will_rerun = _take_changes_in_full  # type: ignore[method-assign,assignment]
    ScriptRunner._maybe_handle_execution_control_request = _stop_unless_taking_changes  # type: ignore[method-assign,assignment]
    SessionState._remove_stale_widgets = _remove_stale_widgets_and_callbacks  # type: ignore[method-assign,assignment]


def _take_changes_in_full(state: SafeSessionState, *arguments: Any, **options: Any) -> None:
    """Streamlit would stop a run for the next request just before a callback, or within one.

    The change would then be lost. A click is sent only once, and a value that has been taken in
    shows no difference in the next run.
    """
    before = _is_taking_changes.set(True)
    try:
        _take_changes(state, *arguments, **options)
    finally:
        _is_taking_changes.reset(before)


def _stop_unless_taking_changes(runner: ScriptRunner) -> None:
    if not _is_taking_changes.get():
        _stop_if_asked(runner)


def _remove_stale_widgets_and_callbacks(state: SessionState, active_ids: frozenset[str]) -> None:
    """Streamlit would forget the value of a widget that has left the page, but not its callback.

    The browser sends that value until it has seen the run end. The value would then count as a
    change, and the callback would bring back an earlier graph or answer.
    """
    _remove_stale_widgets(state, active_ids)
    widgets = state._new_widget_state
    kept = active_ids | widgets.states.keys() | state._old_state.keys()
    for stale_id in widgets.widget_metadata.keys() - kept:
        # A trigger, such as a click, is sent only once. A component's never counts as active.
        if "trigger" not in (widgets.widget_metadata[stale_id].value_type or ""):
            del widgets.widget_metadata[stale_id]
