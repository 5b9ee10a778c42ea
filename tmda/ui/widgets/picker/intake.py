"""The one way in for what can be large: uploaded files, and the graphs read or generated.

Each counts against the server's memory for as long as it lives, or is refused with an InputError.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from streamlit.runtime.uploaded_file_manager import UploadedFile

from tmda import formats, limits
from tmda.errors import InputError
from tmda.formats import Upload
from tmda.generate import GENERATORS, generate
from tmda.graph import Graph
from tmda.ui.server import visitor
from tmda.ui.server.memory_share import MEMORY, graph_size


def take_uploads(files: Sequence[UploadedFile]) -> list[Upload]:
    uploads = [Upload(file.name, file.getvalue()) for file in files]
    for file in files:
        visitor.release_upload(file.file_id)
    for upload in uploads:
        MEMORY.hold(upload, len(upload.data), upload.name)
    return uploads


def read_graph(files: Sequence[Upload], options: Mapping[str, Any]) -> Graph:
    return MEMORY.hold_graph(formats.read(*files, **options).labelled())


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
