"""Exact multiobjective shortest paths: read a graph, solve it, or trace a run step by step."""

from tmda import samples as samples
from tmda.batch import solve_many
from tmda.checking import check
from tmda.errors import InputError
from tmda.formats import from_dataframe, from_networkx, read
from tmda.graph import Graph
from tmda.result import Path, Result
from tmda.solver import solve
from tmda.tracing import trace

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
    "solve_many",
    "trace",
]
