"""The graphs in sample_graphs/: small ones, each named for what it shows, and one city."""

import gzip
import json
from functools import cache
from pathlib import Path

from tmda.errors import InputError
from tmda.graph import Graph

_PACKAGE = Path(__file__).resolve().parent
# Beside the package in a checkout, and inside it in a wheel.
_INSTALLED = _PACKAGE / "_app" / "sample_graphs"
FOLDER = _INSTALLED if _INSTALLED.is_dir() else _PACKAGE.parent / "sample_graphs"

# In the order they are offered, each with the algorithm that shows its point.
_ALGORITHMS = {
    "commute": "t-mda",
    "shortcut": "t-bda",
    "trade-off": "t-mda",
    "crowded-queue": "martins",
    "nqp-lists": "t-mda",
    "prune-by-bound": "t-mda",
    "prune-by-front": "t-mda",
    "heuristic": "t-mda",
    "decoy": "t-mda",
    "three-objectives": "t-mda",
    "weighted-sum": "t-mda",
    "exponential": "t-bda",
    "both-ends": "bt-bda",
}

STORY = "commute"  # what a newcomer sees first
COUNTEREXAMPLE = "shortcut"
HELSINKI = "helsinki"


def names() -> list[str]:
    """The samples that are small enough to step through."""
    return list(_ALGORITHMS)


def algorithm_for(name: str) -> str:
    return _ALGORITHMS[name]


@cache
def load(name: str) -> Graph:
    """A sample, with its source, target, title, description and layout."""
    from tmda.formats.document import from_document  # the samples' names need no reader

    if name == HELSINKI:
        return from_document(json.loads(gzip.decompress((FOLDER / f"{name}.json.gz").read_bytes())))
    if name not in _ALGORITHMS:
        known = ", ".join([*names(), HELSINKI])
        raise InputError(f"There is no sample {name[:50]!r}. Choose one of {known}.")
    return from_document(json.loads((FOLDER / f"{name}.json").read_text("utf-8")))
