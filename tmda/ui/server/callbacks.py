"""Makes Streamlit call a widget's callback in full for each change, and at no other time.

Both faults that are mended here show when a visitor acts before the last run has reached their
browser. There is no public way to mend them. The version of Streamlit is pinned, and
tests hold the behaviour.
"""

from functools import cache

from streamlit.runtime.scriptrunner.script_runner import ScriptRunner
from streamlit.runtime.scriptrunner_utils.script_run_context import RunLocation, ThreadState
from streamlit.runtime.state import SessionState

_stop_if_asked = ScriptRunner._maybe_handle_execution_control_request
_remove_stale_widgets = SessionState._remove_stale_widgets


@cache
def mend() -> None:
    ScriptRunner._maybe_handle_execution_control_request = _stop_outside_callbacks  # type: ignore[method-assign,assignment]
    SessionState._remove_stale_widgets = _remove_stale_widgets_and_callbacks  # type: ignore[method-assign,assignment]


def _stop_outside_callbacks(runner: ScriptRunner) -> None:
    """Streamlit would stop a run for the next request even in the middle of a callback.

    The change would then be lost, since the next run sees no difference in the widget's value.
    """
    is_running = runner._is_in_script_thread() and runner._execing
    if not (is_running and ThreadState.get().run_location is RunLocation.CALLBACK):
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
