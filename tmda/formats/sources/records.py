"""JSON that is a list of records, one for each arc or node. It is read as a table."""

import re
from typing import Any

from tmda import limits
from tmda.errors import InputError
from tmda.formats.common.files import Upload
from tmda.formats.sources.attributes import attribute_columns
from tmda.formats.tables import columns
from tmda.formats.tables.table import Table, table_of

_TWO_OBJECTS = re.compile(rb"\s*\{.*\}[ \t]*\n\s*\{")
_GRAPH_KEYS = {"nodes", "graph", "directed", "edges", "links", "arcs"}


def as_one_list(file: Upload) -> Upload:
    """JSON Lines, with one record a line, as one JSON list. Other JSON stays as it is."""
    file = Upload(file.name, file.data.replace(b"\x1e", b""))  # which may start each record
    if not _TWO_OBJECTS.match(file.data):
        return file
    return Upload(file.name, b"[" + re.sub(rb"\}(?=[ \t]*\n\s*\{)", b"},", file.data) + b"]")


def records_in(data: object) -> list[dict[str, Any]] | None:
    """The list itself, or the only list of objects in an object that is no node-link graph."""
    if not isinstance(data, dict):
        return data if _are_records(data) else None  # type: ignore[return-value]
    lists = {key: value for key, value in data.items() if _are_records(value)}
    if len(lists) != 1:
        return None
    ((key, records),) = lists.items()
    is_node_link = key in _GRAPH_KEYS and columns.named_ends(list(records[0])[:100])
    return None if is_node_link or _GRAPH_KEYS.intersection(data) - {key} else records


def read_records(file: str, records: list[dict[str, Any]]) -> Table:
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
