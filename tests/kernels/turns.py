"""Lets a test choose, from a seed, how the sides of a search take turns.

On threads, a small graph's forward side ends before the backward side has started.
"""

import math
import random
from contextlib import contextmanager
from unittest.mock import patch

from tmda.kernels.runtime.supervisor import Stopped, Supervisor


def without_the_small_search():
    """`auto` then treats a small graph as it treats a large one."""
    return patch("tmda.kernels.small._MOST_SIZE", 0)


@contextmanager
def seeded_turns(seed, stop_after=math.inf):
    """Searches run on this thread, a few steps at a time.

    After `stop_after` turns, the search ends as if it were cancelled.
    """
    rng = random.Random(seed)
    longest_turn = rng.choice([1, 3, 30])
    # Either side may be far quicker than the other.
    speeds = rng.choice([(1, 1), (1, 1), (1, 20), (20, 1)])
    taken = 0

    def take_turns(supervisor, tasks, sides, seconds=math.inf):
        nonlocal taken
        while running := [task for task in tasks if not task.finished]:
            if taken >= stop_after:
                raise Stopped("cancelled")
            (task,) = rng.choices(running, (speeds * len(running))[: len(running)])
            task.step(rng.randint(1, longest_turn))
            taken += 1

    with patch.object(Supervisor, "run_search", take_turns), without_the_small_search():
        yield
