"""These tests use small graphs to try the kernels that large graphs get."""

import pytest

from tests.kernels.turns import without_the_small_search


@pytest.fixture(autouse=True)
def every_graph_counts_as_large():
    with without_the_small_search():
        yield
