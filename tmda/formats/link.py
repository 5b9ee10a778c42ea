"""A small graph as text that fits in a link: a format version, a point, and packed JSON."""

import base64
import json
import zlib
from dataclasses import replace
from typing import Any

from tmda import limits
from tmda.errors import InputError
from tmda.formats.common.files import Upload
from tmda.formats.document import from_document, parse_json, to_document
from tmda.formats.sources.attributes import cost_key
from tmda.graph import Graph

_VERSION = 1
_UNPACKED_BYTES = 2**18
_DAMAGED = "The graph in this link is damaged or cut short. Ask for the whole link again."


def encode_graph(graph: Graph) -> str:
    """Raises InputError if the graph is too large for a link."""
    if max(graph.arc_count, len(graph.nodes)) <= limits.LINK_CHARACTERS:
        data = json.dumps(_compact(graph), separators=(",", ":"), ensure_ascii=False).encode()
        packed = base64.urlsafe_b64encode(zlib.compress(data, 9)).decode().rstrip("=")
        text = f"{_VERSION}.{packed}"
        if len(text) <= limits.LINK_CHARACTERS and len(data) <= _UNPACKED_BYTES:
            return text
    raise InputError(
        f"This graph is too large for a link, whose limit is {limits.LINK_CHARACTERS:,} "
        "characters. Save it as a graph document, and share the file."
    )


def decode_graph(text: str) -> Graph:
    if len(text) > limits.LINK_CHARACTERS:
        raise InputError(
            f"This link is longer than the limit of {limits.LINK_CHARACTERS:,} characters. "
            "Ask for the graph as a file."
        )
    version, point, packed = text.strip().partition(".")
    if point and version.isdecimal() and len(version) < 4 and int(version) > _VERSION:
        raise InputError("A newer version of tmda made this link. Upgrade to open it.")
    if version != str(_VERSION):
        raise InputError(_DAMAGED)
    try:
        unpacker = zlib.decompressobj()
        data = unpacker.decompress(base64.urlsafe_b64decode(packed + "=="), _UNPACKED_BYTES + 1)
        if unpacker.eof:  # which means that the checksum was right
            return from_document(_expand(parse_json(Upload("link", data))))
    except (ValueError, TypeError, LookupError, zlib.error):
        pass
    raise InputError(_DAMAGED)


def _compact(graph: Graph) -> list[Any]:
    """The document with its arcs as columns, which pack to about half the size.

    A link has no room for a map's lines and names, and leaves out its reference system with them.
    """
    document = to_document(replace(graph, crs="", shapes=None, streets=None))
    for node in document["nodes"]:
        node.update({axis: float(f"{node[axis]:.8g}") for axis in "xy" if axis in node})
    costs = [[edge[cost_key(name)] for edge in document["edges"]] for name in graph.objectives]
    return [document["graph"], document["nodes"], graph.tails.tolist(), graph.heads.tolist(), costs]


def _expand(compact: list[Any]) -> dict[str, Any]:
    about, nodes, tails, heads, costs = compact
    keys = [cost_key(str(name)) for name in about["objectives"]]
    edges = [
        {"source": nodes[tail]["id"], "target": nodes[head]["id"]}
        | dict(zip(keys, cost, strict=True))
        for tail, head, *cost in zip(tails, heads, *costs, strict=True)
    ]
    return {"directed": True, "graph": about, "nodes": nodes, "edges": edges}
