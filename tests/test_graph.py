from dataclasses import replace

import numpy as np
import pytest

from tmda import InputError
from tmda.graph import graph_from_arcs


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("tails", [0, 3]),
        ("tails", [-1, 0]),
        ("heads", [1, 3]),
        ("heads", [1, 2**32 + 1]),
        ("heads", [1.0, np.nan]),
        ("heads", [1]),
        ("costs", [[1, 2, 3, 4]]),
        ("costs", [[1, 2], [3, 0.5]]),
        ("costs", np.full((2, 2), 2**63, np.uint64)),
        ("zones", [True]),
        ("positions", [0]),
        ("coordinates", [[0.0, 0.0]]),
        ("decimals", [1]),
        ("source", 3),
        ("target", -1),
    ],
)
def test_arrays_that_would_send_a_kernel_out_of_bounds_are_refused(name, values):
    graph = graph_from_arcs([("a", "b", (1, 2)), ("b", "c", (3, 4))])
    with pytest.raises(InputError, match=f"The graph's {name}"):
        replace(graph, **{name: np.array(values)})
