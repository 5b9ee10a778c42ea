"""Dominance checks against fronts that are large enough to have a sketch."""

from contextlib import nullcontext

import numpy as np
import pytest

from tests.kernels.checked import checked_kernels
from tmda.kernels.cover import cover
from tmda.kernels.runtime.supervisor import Supervisor


def points_near_a_plane(seed, count, objectives):
    """Few dominate each other. Their later costs may tie, be huge, or drift from the first ones."""
    random = np.random.default_rng(seed)
    shares = random.dirichlet(np.ones(objectives), count) + random.random((count, objectives)) / 20
    points = (shares * random.choice([30, 200, 10**4, 2.0**40], objectives)).astype(np.int64)
    if seed % 3 == 1:  # the last cost outgrows the rounding that the first points were given
        points[:, -1] <<= (16 * shares[:, 0]).astype(np.int64)
    if seed % 3 == 2:  # the last cost differs only in bits that the rounding drops
        points[:, -1] += 2**61
    # Each of these copies is dominated, and perhaps by its original alone.
    return np.concatenate([points, points[::2] + np.eye(objectives, dtype=np.int64)[0] * 3])


@pytest.mark.parametrize(
    ("mode", "objectives", "count", "seeds"),
    [(checked_kernels, 6, 220, 3), (nullcontext, 4, 1500, 6), (nullcontext, 6, 1500, 6)],
)
def test_exactly_the_points_that_no_other_dominates_are_kept(mode, objectives, count, seeds):
    for seed in range(seeds):
        points = points_near_a_plane(seed, count, objectives)
        distinct = np.unique(points, axis=0)
        wanted = distinct[(distinct[:, None] >= distinct).all(axis=2).sum(axis=1) == 1]
        assert len(wanted) > 128  # or no front would get a sketch
        with mode():
            assert cover(points, 0, Supervisor()).tolist() == wanted.tolist()
