"""Reading and writing graphs and results. docs/formats.md describes each format.

`reader` tells a file's format, and that format's module makes a `Draft` of its arcs. The packages
below do what the formats share: `common` gets bytes in and out, `tables` and `layers` split a file
into columns, `decisions` says what the columns are for, and `drafts` turns a draft into a `Graph`.
"""

from tmda.formats.common.errors import AmbiguityError, BadRowError
from tmda.formats.common.files import Upload
from tmda.formats.common.options import ROLES
from tmda.formats.dataframes import from_dataframe
from tmda.formats.estimate import memory_to_read
from tmda.formats.networkx_graphs import from_networkx
from tmda.formats.previews import Preview, preview
from tmda.formats.reader import read
from tmda.formats.writers import GRAPH_FORMATS, write_graph

__all__ = [
    "GRAPH_FORMATS",
    "ROLES",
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
