"""Reading and writing graphs and results. docs/formats.md describes each format.

A read goes bytes → `Table` → `Reading` → `Graph`. `sources` makes a table of each format,
`decisions` makes the reading, and `building` makes the graph without deciding anything more.
`tables` has the types that these share, and `common` gets bytes in and out.
"""

from tmda.formats.common.errors import AmbiguityError, BadRowError
from tmda.formats.common.files import Upload
from tmda.formats.estimate import memory_to_read
from tmda.formats.in_memory import from_dataframe, from_networkx
from tmda.formats.previews import Preview, preview
from tmda.formats.reader import read
from tmda.formats.writers import GRAPH_FORMATS, write_graph

__all__ = [
    "GRAPH_FORMATS",
    "AmbiguityError",
    "BadRowError",
    "Preview",
    "Upload",
    "from_dataframe",
    "from_networkx",
    "memory_to_read",
    "preview",
    "read",
    "write_graph",
]
