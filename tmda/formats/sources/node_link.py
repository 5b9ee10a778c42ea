"""Graphs that are saved in JSON as lists of nodes and links."""

from dataclasses import replace
from typing import Any

from tmda import limits
from tmda.errors import InputError
from tmda.formats.sources.attributes import check_version, table_of_attributes
from tmda.formats.tables import columns
from tmda.formats.tables.table import ArcTable
from tmda.notes import Note
from tmda.wording import quoted

_EDGE_LISTS = ("edges", "links", "arcs")


def read_node_link(file: str, data: object) -> ArcTable:
    if not isinstance(data, dict):
        data = {}
    about = data["graph"] if isinstance(data.get("graph"), dict) else {}
    check_version(file, about)  # first, since a newer document may have another shape
    key = next((key for key in _EDGE_LISTS if key in data), None)
    if key is None:
        raise InputError(
            f"{file} is JSON, but has no list of 'edges' or 'links'. "
            "Save the graph with networkx.node_link_data."
        )
    records = _objects(file, data[key], key)
    keys, tail, head = list(records[0] if records else ())[: limits.COLUMNS], "source", "target"
    if not {tail, head} <= set(keys) and (named := columns.named_ends(keys)):
        tail, head = (keys[i] for i in named)
    edges = []
    for record in records:
        values = {k: value for k, value in record.items() if k not in (tail, head, "key")}
        edges.append((_name(record.get(tail)), _name(record.get(head)), values))
    nodes = _nodes(file, data.get("nodes") or [])
    ends = {end for edge in edges for end in edge[:2]} - {None}
    notes = []
    if nodes and ends and ends.isdisjoint(nodes):
        # D3 and NetworkX 1 give the ends as positions in the list of nodes.
        at = {str(i): name for i, name in enumerate(nodes)}
        edges = [(at.get(u or "", u), at.get(v or "", v), values) for u, v, values in edges]
        notes.append(Note("Read the ends of the edges as positions in the list of nodes."))
    directed = data.get("directed")
    if str(directed).lower() not in ("none", "true", "false", "1", "0"):
        raise InputError(f"{file}: 'directed' must be true or false, not {quoted(str(directed))}.")

    table = table_of_attributes(
        file,
        "a graph document" if "format_version" in about else "node-link JSON",
        about | {end: _name(about.get(end)) for end in ("source", "target")},
        nodes,
        edges,
        two_way=None if directed is None else str(directed).lower() in ("false", "0"),
    )
    is_plain = directed is None and table.costs is None
    return replace(table, has_direction_columns=is_plain, notes=[*table.notes, *notes])


def _objects(file: str, items: object, key: str) -> list[dict[str, Any]]:
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise InputError(f"{file}: '{key}' must be a list of objects, as in node-link JSON.")
    return items


def _nodes(file: str, items: object) -> dict[str, dict[str, Any]]:
    if isinstance(items, list):
        items = [item if isinstance(item, dict) else {"id": item} for item in items]
    nodes: dict[str, dict[str, Any]] = {}
    for i, values in enumerate(_objects(file, items, "nodes")):
        name = _name(values.get("id", values.get("name", i)))
        if name is None or name in nodes:
            cause = "has no id" if name is None else f"repeats the id {quoted(name)}"
            raise InputError(f"{file}: node {i + 1} {cause}. Give each node its own.")
        nodes[name] = values
    return nodes


def _name(node: object) -> str | None:
    if isinstance(node, list):
        return str(tuple(node))  # NetworkX saves a tuple as a list
    return None if node is None else str(node)
