"""Gives memory back after visitors have left.

Streamlit keeps a closed tab's session for two minutes, in case it comes back. But it only looks
for sessions past that time when another tab closes, so a whole class's graphs would stay.
"""

import contextlib
import ctypes
import gc
import itertools
import logging
import sys
import threading
import time
from functools import cache
from typing import Any

from streamlit.runtime import Runtime

from tmda.ui.server.internals import uses_internals

SWEEP_SECONDS = 20
# Collecting garbage holds up every page, so a busy server does it only at every so many sweeps.
_SWEEPS_PER_COLLECTION = 15
_BUSY_SHARE_OF_A_CORE = 0.1


@cache
def start() -> None:
    # Python's own collections hold up pages too, and the sweeps make up for having fewer.
    gc.set_threshold(20_000)
    threading.Thread(target=_keep_sweeping, name="tmda-sweeper", daemon=True).start()


@uses_internals("a closed tab's memory is freed only when another tab closes", otherwise=None)
def drop_expired_sessions(runtime: Any) -> None:
    from streamlit.runtime.state import SessionState

    manager = runtime._session_mgr
    with manager._storage_lock:
        expired = manager._session_storage._cache.expire()
    for _, info in expired:
        info.session.shutdown()
        # Streamlit's main loop still refers to the last session that it served.
        info.session._session_state = SessionState()  # `clear` would keep the widgets' callbacks
        info.session._fragment_storage.clear()


def _keep_sweeping() -> None:
    for number in itertools.count(1):
        before = time.process_time()
        time.sleep(SWEEP_SECONDS)
        quiet = time.process_time() - before < _BUSY_SHARE_OF_A_CORE * SWEEP_SECONDS
        if not Runtime.exists():  # a page was run without a server, as in a test
            return
        try:
            _sweep(collect=quiet or number % _SWEEPS_PER_COLLECTION == 0)
        except Exception:
            logging.getLogger("tmda").exception("A sweep failed. The next one will try again.")


def _sweep(collect: bool) -> None:
    drop_expired_sessions(Runtime.instance())
    if collect:
        gc.collect()
    if sys.platform == "linux":
        with contextlib.suppress(AttributeError):  # only glibc has it, and needs it
            ctypes.CDLL(None).malloc_trim(0)
