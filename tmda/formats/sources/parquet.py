"""Parquet, and GeoParquet, whose lines are a column of WKB. This module is slow to import."""

import json
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
from pyarrow import compute, parquet

from tmda.errors import InputError
from tmda.formats.common.errors import refusing
from tmda.formats.common.files import Upload, check_unpacked_size
from tmda.formats.sources.frames import layer_of_frame, table_of_frame
from tmda.formats.tables.cells import check_columns
from tmda.formats.tables.geometry import NEEDS_EXTRA, has_shapely
from tmda.formats.tables.positions import Positions
from tmda.formats.tables.table import Table
from tmda.maps.geography import DEGREES

_BATCH_ROWS = 2**16


def read_parquet(file: Upload) -> Table | Positions:
    with refusing(f"{file.name} is a damaged Parquet file. Save it again."):
        content = _unpacked(file)
        geo = json.loads((content.schema.metadata or {}).get(b"geo", "{}"))
        name = geo.get("primary_column", "geometry")
        about = geo.get("columns", {}).get(name, {})
        has_lines = name in content.column_names and _is_bytes(content[name].type)
        # A box around each line, or a second geometry, is no cost.
        extras = [f.name for f in content.schema if _is_bytes(f.type) or pa.types.is_struct(f.type)]
        extras += [name] if about and not has_lines else []
        frame = content.drop_columns(set(extras)).to_pandas(integer_object_nulls=True)
        wkb = np.array(content[name].to_pandas(), object) if has_lines else None
        crs = _crs(about)
    if not content.num_rows:
        raise InputError(f"{file.name} has a header but no arcs. Add one a row.")
    if wkb is not None and has_shapely():
        return layer_of_frame(file.name, "GeoParquet", frame, wkb, crs)
    table = table_of_frame(frame, file.name, "Parquet")
    if about and not has_lines:
        return replace(table, unread_lines="They are GeoArrow. Save them as WKB, the default.")
    return replace(table, unread_lines=NEEDS_EXTRA) if has_lines else table


def _unpacked(file: Upload) -> pa.Table:
    """The whole table. Its size is checked along the way, since Parquet can pack very tightly."""
    column_count = parquet.read_metadata(pa.BufferReader(file.data)).num_columns
    check_columns(file.name, column_count)
    check_unpacked_size(file.name, len(file.data), stated_size(file))
    # As a dictionary, a long text that every row repeats is unpacked only once.
    reader = parquet.ParquetFile(pa.BufferReader(file.data), read_dictionary=range(column_count))
    batches, size = [], 0
    for batch in reader.iter_batches(_BATCH_ROWS):
        size += batch.num_rows * batch.num_columns
        for column in batch.columns:
            if pa.types.is_dictionary(column.type) and _is_bytes(column.type):
                lengths = compute.binary_length(column.dictionary).take(column.indices)
                size += compute.sum(lengths).as_py() or 0
        check_unpacked_size(file.name, len(file.data), size)
        batches.append(batch)
    return pa.Table.from_batches(batches, reader.schema_arrow)


def stated_size(file: Upload) -> int:
    """What the file says that it unpacks to, with at least a byte for each value."""
    about = parquet.read_metadata(pa.BufferReader(file.data))
    groups = map(about.row_group, range(about.num_row_groups))
    chunks = (group.column(i) for group in groups for i in range(group.num_columns))
    return sum(max(chunk.total_uncompressed_size, chunk.num_values) for chunk in chunks)


def _is_bytes(kind: pa.DataType) -> bool:
    kind = getattr(kind, "storage_type", kind)
    kind = kind.value_type if pa.types.is_dictionary(kind) else kind
    return bool(pa.types.is_binary(kind) or pa.types.is_large_binary(kind))


def _crs(about: dict[str, Any]) -> str:
    """GeoParquet is in degrees unless it says otherwise. It names a system in PROJJSON."""
    crs = about.get("crs", DEGREES if about else "")
    if isinstance(crs, dict):
        return "{authority}:{code}".format(**crs["id"]) if "id" in crs else json.dumps(crs)
    return str(crs or "")
