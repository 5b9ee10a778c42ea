"""Checked mode catches each kind of fault that compiled code would let pass."""

import numpy as np
import pytest

import tmda
from tests import brute_force
from tests.kernels.checked import checked_kernels
from tmda.algorithms import algorithms_for
from tmda.kernels.runtime.compiler import Kernel
from tmda.kernels.runtime.intrinsics import lanes_at_most, plus
from tmda.kernels.runtime.memory import Allowance, Pool, append, has_room, struct


def run(function):
    memory = Allowance()
    numbers = memory.zeros(8, np.int32)
    records = memory.zeros(2, struct(cost=(np.int32, (2,)), wide=np.int64))
    records["wide"] = 2**62
    with checked_kernels():
        return Kernel(function).bind((numbers, records, Pool(memory, np.int32)), print)()


@pytest.mark.parametrize(
    "function",
    [
        lambda numbers, records, pool: numbers[8],
        lambda numbers, records, pool: numbers[-1],
        lambda numbers, records, pool: lanes_at_most(numbers, 1, 0),
        lambda numbers, records, pool: append(pool, 1),
        lambda numbers, records, pool: has_room(pool, 1) and append(pool, 1) and append(pool, 1),
    ],
    ids=["past the end", "negative", "vector", "no room asked for", "too little room asked for"],
)
def test_a_bad_index_raises(function):
    with pytest.raises(IndexError):
        run(function)


@pytest.mark.parametrize(
    "function",
    [
        lambda numbers, records, pool: numbers.__setitem__(0, 2**31),
        lambda numbers, records, pool: records.__setitem__(0, ((0, 2**31), 0)),
        lambda numbers, records, pool: setattr(records[0], "cost", (2**31, 0)),
        lambda numbers, records, pool: lanes_at_most(numbers, 0, 2**31),
        lambda numbers, records, pool: records[0].wide + records[1].wide,
        lambda numbers, records, pool: plus((2**62,), (2**62,)),
    ],
    ids=["item", "record", "field", "vector", "sum", "sum of costs"],
)
def test_an_overflow_raises(function):
    with pytest.raises(OverflowError):
        run(function)


@pytest.mark.parametrize("algorithm", algorithms_for(2))
def test_sound_kernels_pass(algorithm):
    for seed in range(10):
        query = brute_force.random_query(seed, 2)
        with checked_kernels():
            assert tmda.solve(*query, algorithm=algorithm).costs == brute_force.front(*query)
