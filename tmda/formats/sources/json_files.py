"""JSON: a node-link graph or a list of records. A map layer is passed on to `geojson`."""

import json
import re
from dataclasses import replace
from typing import Any

import numpy as np

from tmda import limits
from tmda.errors import InputError
from tmda.formats.common.files import Upload
from tmda.formats.sources.attributes import (
    attribute_columns,
    check_depth,
    check_version,
    table_of_attributes,
)
from tmda.formats.sources.geojson import as_collection, read_layer
from tmda.formats.tables import columns
from tmda.formats.tables.positions import Positions
from tmda.formats.tables.table import ArcTable, Table, table_of
from tmda.host.garbage import no_collecting
from tmda.notes import Note
from tmda.wording import quoted

_EDGE_LISTS = ("edges", "links", "arcs")
_TWO_OBJECTS = re.compile(rb"\s*\{.*\}[ \t]*\n\s*\{")
_GRAPH_KEYS = {"nodes", "graph", "directed", "edges", "links", "arcs"}


def read_json(file: Upload) -> Table | Positions:
    text = file.data.replace(b"\x1e", b"")  # which may start each record
    if _TWO_OBJECTS.match(text):  # JSON Lines, with one record a line
        text = b"[" + re.sub(rb"\}(?=[ \t]*\n\s*\{)", b"},", text) + b"]"
    data = parse_json(Upload(file.name, text))
    if layer := as_collection(data):
        return read_layer(file.name, _objects(file.name, layer["features"], "features"), layer)
    if records := _records_in(data):
        return _read_records(file.name, records)
    return read_node_link(file.name, data)


def parse_json(file: Upload) -> Any:
    """The JSON in a UTF-8 file, with every digit of its numbers kept."""
    _check_nesting(file)
    try:
        text = file.data.decode()
        if re.search(r"\\u[dD][89a-fA-F]", text):
            json.dumps(json.loads(text), ensure_ascii=False).encode()  # half a surrogate pair
        with no_collecting():  # looking for cycles would take longer than parsing a map layer
            return json.loads(text, parse_float=str)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{file.name}, line {error.lineno}, column {error.colno}: this is not valid JSON "
            f"({error.msg}). Correct it, or save the file again."
        ) from None
    except ValueError:
        raise InputError(
            f"{file.name} has a broken character or an overlong number. Save it again."
        ) from None


def _check_nesting(file: Upload) -> None:
    # Brackets inside strings do not count. Once escapes are removed, a string is what lies between
    # an odd quotation mark and the next one.
    marks = re.sub(rb"\\.", b"", file.data) if b"\\" in file.data else file.data
    marks = marks.translate(None, bytes(set(range(256)) - set(b'"[]{}')))
    codes = np.frombuffer(marks, np.uint8)
    brackets = codes[~np.logical_xor.accumulate(codes == ord('"')) & (codes != ord('"'))]
    steps = np.where(np.isin(brackets, list(b"[{")), np.int8(1), np.int8(-1))
    # In 8 bits the depth wraps round, but only after it has passed the limit.
    check_depth(file.name, np.cumsum(steps, dtype=np.int8).max(initial=0))


def _records_in(data: Any) -> list[dict[str, Any]] | None:
    """The list itself, or the only list of objects in an object that is no node-link graph."""
    if not isinstance(data, dict):
        return data if _are_records(data) else None
    lists = {key: value for key, value in data.items() if _are_records(value)}
    if len(lists) != 1:
        return None
    ((key, records),) = lists.items()
    is_node_link = key in _GRAPH_KEYS and columns.named_ends(list(records[0])[:100])
    return None if is_node_link or _GRAPH_KEYS.intersection(data) - {key} else records


def _read_records(file: str, records: list[dict[str, Any]]) -> Table:
    keys = list(records[0])[: limits.COLUMNS]
    for end in columns.named_ends(keys) or ():
        for record in records:
            if isinstance(node := record.get(keys[end]), list):  # as NetworkX saves a tuple
                record[keys[end]] = tuple(node)
    named = attribute_columns(file, records)
    if not named:
        raise InputError(f"{file} has only empty records. Give each two nodes and its costs.")
    numbers = range(1, len(records) + 1)
    return table_of(file, "JSON records", list(named), list(named.values()), numbers, "edge")


def _are_records(value: object) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(v, dict) for v in value)


def read_node_link(file: str, data: Any) -> ArcTable:
    data = data if isinstance(data, dict) else {}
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
        raise InputError(f"{file}: '{key}' must be a list of objects. Save the file again.")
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
