"""JSON, and the graphs that are saved in it as lists of nodes and links."""

import gc
import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from tmda import limits
from tmda.errors import InputError
from tmda.formats.common.files import Upload
from tmda.formats.sources.attributes import check_version, edge_places, table_of_attributes
from tmda.formats.tables import columns
from tmda.formats.tables.table import ArcTable
from tmda.notes import Note
from tmda.wording import quoted

_EDGE_LISTS = ("edges", "links", "arcs")


def parse_json(file: Upload) -> Any:
    """The JSON in a UTF-8 file, with every digit of its numbers kept."""
    _check_nesting(file)
    try:
        text = file.data.decode()
        if re.search(r"\\u[dD][89a-fA-F]", text):
            json.dumps(json.loads(text), ensure_ascii=False).encode()  # half a surrogate pair
        with _without_garbage_collection():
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


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """JSON has no cycles, and looking for them takes longer than parsing a large map layer."""
    # Only a thread that will switch the collector on again may switch it off.
    if was_enabled := gc.isenabled():
        gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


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
    tail, head = _end_keys(records)
    edges = [
        (
            _name(record.get(tail)),
            _name(record.get(head)),
            {k: value for k, value in record.items() if k not in (tail, head, "key")},
        )
        for record in records
    ]
    nodes = _nodes(file, data.get("nodes") or [])
    ends = dict.fromkeys(end for edge in edges for end in edge[:2] if end is not None)
    notes = []
    if not nodes:
        nodes = {end: {} for end in ends}
    elif ends and not any(end in nodes for end in ends):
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
        edge_places(file, edges),
        two_way=None if directed is None else str(directed).lower() in ("false", "0"),
    )
    is_plain = directed is None and table.costs is None
    return replace(table, has_direction_columns=is_plain, notes=[*table.notes, *notes])


def _check_nesting(file: Upload) -> None:
    # Brackets inside strings do not count. Once escapes are removed, a string is what lies between
    # an odd quotation mark and the next one.
    marks = re.sub(rb"\\.", b"", file.data) if b"\\" in file.data else file.data
    marks = marks.translate(None, bytes(set(range(256)) - set(b'"[]{}')))
    codes = np.frombuffer(marks, np.uint8)
    brackets = codes[~np.logical_xor.accumulate(codes == ord('"')) & (codes != ord('"'))]
    steps = np.where(np.isin(brackets, list(b"[{")), np.int8(1), np.int8(-1))
    # In 8 bits the depth wraps round, but only after it has passed the limit.
    if np.cumsum(steps, dtype=np.int8).max(initial=0) > limits.JSON_NESTING:
        raise InputError(
            f"{file.name} is nested more than {limits.JSON_NESTING} levels deep, which is the "
            "limit. Node-link JSON needs only a few."
        )


def _objects(file: str, items: object, key: str) -> list[dict[str, Any]]:
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise InputError(f"{file}: '{key}' must be a list of objects, as in node-link JSON.")
    return items


def _end_keys(records: list[dict[str, Any]]) -> tuple[str, str]:
    keys = list(records[0])[: limits.COLUMNS] if records else []
    if not {"source", "target"} <= set(keys) and (ends := columns.named_ends(keys)):
        return keys[ends[0]], keys[ends[1]]
    return "source", "target"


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
