"""These tests use small graphs to try the kernels that large graphs get."""

import pytest

from tests.kernels.turns import without_the_small_search


@pytest.fixture(autouse=True)
def every_graph_counts_as_large(monkeypatch):
    monkeypatch.setattr("tmda.kernels.bounded.passes._EXTRACTIONS_PER_THREAD", 1)
    with without_the_small_search():
        yield
