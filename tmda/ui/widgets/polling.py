"""Waits for a job in the background: its progress, the way to stop it, and how it ended."""

import time
from collections.abc import Callable
from concurrent.futures import CancelledError, wait
from typing import TypeVar

import streamlit as st

from tmda.errors import InputError, for_app
from tmda.result import Progress
from tmda.ui import shell
from tmda.ui.server import jobs
from tmda.ui.text import show_error
from tmda.wording import counted

T = TypeVar("T")

REFRESH_SECONDS = 0.5
STARTING = "**Starting…**"
# Most jobs end within this time, so their progress never flashes up.
_QUIET_SECONDS = 0.3


def wait_for(job: jobs.Job, show: Callable[[], None], seconds: float = REFRESH_SECONDS) -> bool:
    """Whether `job` is done. Until then it calls `show` every so many `seconds`, and at the end
    it runs the whole page again."""
    patience = job.submitted + _QUIET_SECONDS - time.monotonic()
    if job.future.done() or wait([job.future], patience).done:
        return True
    address = st.query_params.to_dict()

    @st.fragment(run_every=seconds)
    def refresh() -> None:
        if job.future.done():
            # The browser's timer may have sent its address from before the visitor's last click.
            shell.write_address(address)
            st.rerun()
        show()

    refresh()
    return False


def result_of(job: jobs.Job[T], memory_advice: str) -> T | None:
    """The value of a job that is done. If there is none, the page says why."""
    try:
        return job.future.result()
    except CancelledError:
        st.info("The search was cancelled before it started.")
    except InputError as error:
        show_error(for_app(str(error)))
    except MemoryError:
        show_error(f"Memory ran short. {memory_advice}")
    return None


def show_status(job: jobs.Job, status: str, stop_label: str, stop_help: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(jobs.hold_up(job) or status, width="stretch")
        st.button(stop_label, icon=":material/stop_circle:", on_click=job.stop, help=stop_help)


def status_of(progress: Progress, doing: str, paths: int | None) -> str:
    """As Markdown. `doing` names the search itself, and `paths` are those that it has found."""
    if progress.phase == "compiling":  # which reports once, so a clock would stand still
        return "**Compiling the solver, which is needed only once…**"
    if progress.phase == "preprocessing":
        return f"**Finding the best path for each single cost…** {progress.seconds:,.0f} s"
    extractions = counted(progress.extractions, "extraction")
    status = f"**{doing}…** {progress.seconds:,.0f} s · {extractions}"
    return status if paths is None else f"{status} · {counted(paths, 'path')} so far"
