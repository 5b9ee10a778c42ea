"""Reading and writing graphs and results. docs/formats.md describes each format.

A file becomes bytes (`files`), then UTF-8 (`text`). `reader` tells its format, whose module makes
a `Draft`, and `assemble` turns any draft into a `Graph`.
"""

from tmda.formats.common.errors import AmbiguityError, BadRowError
from tmda.formats.common.files import Upload
from tmda.formats.networkx_graphs import from_networkx
from tmda.formats.reader import CostColumns, cost_columns, read
from tmda.formats.writers import GRAPH_FORMATS, write_graph

__all__ = [
    "GRAPH_FORMATS",
    "AmbiguityError",
    "BadRowError",
    "CostColumns",
    "Upload",
    "cost_columns",
    "from_networkx",
    "read",
    "write_graph",
]
