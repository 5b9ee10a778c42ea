"""Exact multiobjective shortest paths: read a graph, solve it, or trace a run step by step."""

from importlib import import_module
from typing import TYPE_CHECKING

from tmda.errors import InputError
from tmda.graph import Graph
from tmda.result import Path, Result

__version__ = "0.1.0"
__all__ = [
    "Graph",
    "InputError",
    "Path",
    "Result",
    "check",
    "from_dataframe",
    "from_networkx",
    "read",
    "solve",
    "solve_all",
    "solve_many",
    "trace",
]

if TYPE_CHECKING:
    from tmda import samples as samples
    from tmda.checking import check
    from tmda.formats import from_dataframe, from_networkx, read
    from tmda.solving.batch import solve_many
    from tmda.solving.everywhere import solve_all
    from tmda.solving.solver import solve
    from tmda.textbook.tracing import trace
else:
    # Each function is imported when it is first used, so that tracing a run needs no reader.
    _MODULES = {
        "check": "checking",
        "from_dataframe": "formats",
        "from_networkx": "formats",
        "read": "formats",
        "solve": "solving.solver",
        "solve_all": "solving.everywhere",
        "solve_many": "solving.batch",
        "trace": "textbook.tracing",
    }

    def __getattr__(name: str) -> object:
        if name == "samples":
            return import_module("tmda.samples")
        if name not in _MODULES:
            raise AttributeError(f"module 'tmda' has no attribute {name!r}")
        return getattr(import_module(f"tmda.{_MODULES[name]}"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__, "samples"})
