"""Parsing JSON, and telling a map layer, a list of records and a node-link graph apart."""

import gc
import json
import re
from typing import Any

import numpy as np

from tmda import limits
from tmda.errors import InputError
from tmda.formats.common.files import Upload
from tmda.formats.sources.attributes import attribute_columns
from tmda.formats.sources.geojson import as_collection, read_layer
from tmda.formats.sources.node_link import read_node_link
from tmda.formats.tables import columns
from tmda.formats.tables.positions import Positions
from tmda.formats.tables.table import Table, table_of

_TWO_OBJECTS = re.compile(rb"\s*\{.*\}[ \t]*\n\s*\{")
_GRAPH_KEYS = {"nodes", "graph", "directed", "edges", "links", "arcs"}


def read_json(file: Upload) -> Table | Positions:
    text = file.data.replace(b"\x1e", b"")  # which may start each record
    if _TWO_OBJECTS.match(text):  # JSON Lines, with one record a line
        text = b"[" + re.sub(rb"\}(?=[ \t]*\n\s*\{)", b"},", text) + b"]"
    data = parse_json(Upload(file.name, text))
    if layer := as_collection(data):
        return read_layer(file.name, layer)
    if records := _records_in(data):
        return _read_records(file.name, records)
    return read_node_link(file.name, data)


def parse_json(file: Upload) -> Any:
    """The JSON in a UTF-8 file, with every digit of its numbers kept."""
    _check_nesting(file)
    # JSON has no cycles, and looking for them takes longer than parsing a large map layer. Only a
    # thread that will switch the collector on again may switch it off.
    if was_collecting := gc.isenabled():
        gc.disable()
    try:
        text = file.data.decode()
        if re.search(r"\\u[dD][89a-fA-F]", text):
            json.dumps(json.loads(text), ensure_ascii=False).encode()  # half a surrogate pair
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
    finally:
        if was_collecting:
            gc.enable()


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
