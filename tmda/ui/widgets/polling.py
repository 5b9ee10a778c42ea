"""Shows the progress of a job in the background."""

from collections.abc import Callable

import streamlit as st

from tmda.ui import shell
from tmda.ui.server.jobs import Job


def show_until_done(job: Job, show: Callable[[], None], seconds: float) -> None:
    """Calls `show` every so many `seconds`, and runs the whole page again once `job` is done."""
    address = st.query_params.to_dict()

    @st.fragment(run_every=seconds)
    def refresh() -> None:
        if job.future.done():
            # The browser's timer may have sent its address from before the visitor's last click.
            shell.write_address(address)
            st.rerun()
        show()

    refresh()
