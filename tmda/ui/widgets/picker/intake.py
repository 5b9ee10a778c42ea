"""The one way in for what can be large: uploaded files, and the graphs read or generated.

Each counts against the server's memory for as long as it lives, or is refused with an InputError.
"""

import math
from collections.abc import Mapping, Sequence

from tmda import formats, limits
from tmda.errors import InputError
from tmda.formats import Preview, Upload
from tmda.formats.common.options import Options
from tmda.generate import GENERATORS, generate
from tmda.graph import Graph
from tmda.ui.server import visitor
from tmda.ui.server.memory_share import MEMORY, graph_size


def take_uploads(files: Sequence[visitor.UploadedFile]) -> list[Upload]:
    uploads = [Upload(file.name, file.getvalue()) for file in files]
    for file in files:
        visitor.release_upload(file.file_id)
    for upload in uploads:
        MEMORY.hold(upload, len(upload.data), upload.name)
    return uploads


def preview(files: Sequence[Upload], options: Options) -> Preview:
    """A fault in the files is in the preview. Only a lack of memory is raised."""
    names = ", ".join(file.name for file in files)
    with MEMORY.borrowed(formats.memory_to_read(*files), f"Reading {names}"):
        read = formats.preview(*files, options=options)
    if read.graph:
        read.graph = MEMORY.hold_graph(read.graph.labelled())
    return read


def generate_graph(kind: str, settings: Mapping[str, int]) -> Graph:
    """Raises InputError, before any work, if the graph would be too large for the app."""
    parameters = GENERATORS[kind].parameters if kind in GENERATORS else ()
    sizes = {p.name: settings.get(p.name, p.default) for p in parameters if p.name != "seed"}
    if math.prod(sizes.values()) > limits.GENERATED_SIZE:
        raise InputError(
            f"In the app, {' × '.join(sizes)} is at most {limits.GENERATED_SIZE:,}. "
            "Make the graph smaller, or use tmda generate in a terminal."
        )
    nodes = math.prod(sizes.get(name, 1) for name in ("nodes", "width", "height"))
    size = graph_size(nodes, nodes * sizes.get("degree", 4), sizes.get("objectives", 2))
    with MEMORY.borrowed(3 * size, "Generating this graph"):  # with its working arrays
        graph = generate(kind, **settings)
    return MEMORY.hold_graph(graph)
