"""How a kernel's slices are sized."""

import math
import time
from types import SimpleNamespace

from tmda.kernels.runtime.supervisor import FINISHED, PAUSED, Resumable


def test_slices_do_not_shrink_while_the_thread_waits_for_others():
    given = []

    def slice_that_waits():
        given.append(int(task.work[0]))
        time.sleep(0.02)  # as if for the GIL, and for longer than a slice should take
        return FINISHED if len(given) == 6 else PAUSED

    task = Resumable(SimpleNamespace(bind=lambda *_: slice_that_waits), kernel=None)
    task.advance(until=math.inf)
    assert given[-1] > given[0]
