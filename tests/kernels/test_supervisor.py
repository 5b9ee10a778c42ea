"""How a kernel's slices are sized."""

import math
import multiprocessing
import os
import time
from types import SimpleNamespace

import pytest

import tmda
from tmda import generate
from tmda.kernels.runtime.supervisor import FINISHED, PAUSED, Resumable
from tmda.kernels.structures import network


def test_slices_do_not_shrink_while_the_thread_waits_for_others():
    given = []

    def slice_that_waits():
        given.append(int(task.work[0]))
        time.sleep(0.02)  # as if for the GIL, and for longer than a slice should take
        return FINISHED if len(given) == 6 else PAUSED

    task = Resumable(SimpleNamespace(bind=lambda *_: slice_that_waits), kernel=None)
    task.advance(until=math.inf)
    assert given[-1] > given[0]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_child_can_solve_a_graph_whose_networks_its_parent_was_building():
    graph = generate.grid(20, 20)
    tmda.solve(generate.grid(20, 20), 0, 399)  # so that the child need not compile
    with network._kept.setdefault(graph, network._Kept()).building:
        child = multiprocessing.get_context("fork").Process(target=tmda.solve, args=(graph, 0, 399))
        child.start()
    child.join(60)
    child.kill()
    assert child.exitcode == 0
