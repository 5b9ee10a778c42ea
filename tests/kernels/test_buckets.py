"""The bucket queue by itself, in checked mode, against a sorted list."""

import random

import numpy as np
import pytest

from tests.kernels.checked import checked_kernels
from tmda.kernels.runtime.compiler import Kernel
from tmda.kernels.runtime.memory import Allowance, Pool
from tmda.kernels.structures import buckets
from tmda.kernels.structures.labels import Label, label_layout

STEPS = {
    "small": lambda rng: rng.randint(0, 9),
    "scaled": lambda rng: rng.randint(0, 9) * 987_654_321,
    "nearly tied": lambda rng: rng.randint(0, 3) * 10**9 + rng.randint(0, 2),
    "random": lambda rng: rng.randrange(10**10),
    "any size": lambda rng: rng.getrandbits(rng.randint(0, 57)),
    "round": lambda rng: 256 ** rng.randint(0, 7) - rng.randint(0, 1),
}


@pytest.mark.parametrize("steps", STEPS)
@pytest.mark.parametrize(("wasteful", "scale"), [(False, 1), (True, 4)])
def test_every_label_leaves_once_in_the_order_of_its_key(steps, wasteful, scale):
    rng = random.Random(steps)
    waiting = {0: 0}

    def hold(labels, queue):
        pushed = 0
        while waiting:
            if buckets.is_spent(queue):
                assert buckets.can_refill(labels, queue)
                buckets.start_refill(labels, queue)
                buckets.finish_refill(labels, queue)
                continue
            label = buckets.pop(labels, queue)
            assert label.cost[0] == min(waiting.values()) == waiting.pop(label.node)
            buckets.note_expansion(queue, wasteful and rng.random() < 0.3, 1000)
            count = rng.choice([1, 1, 2, 40]) * (pushed < 500)
            assert buckets.can_push(labels, count)
            for _ in range(count):
                pushed += 1
                waiting[pushed] = label.cost[0] + STEPS[steps](rng)
                buckets.push(labels, queue, Label((waiting[pushed],), pushed, 0, 0))
        return pushed

    memory = Allowance()
    labels = Pool(memory, label_layout(np.int64, 1), reserved=20_000)
    queue = buckets.new_buckets(memory, labels, Label((0,), 0, 0, 0), scale)
    with checked_kernels():
        assert Kernel(hold).bind((labels, queue), print)() >= 500
    assert not queue.occupied.array.any()
