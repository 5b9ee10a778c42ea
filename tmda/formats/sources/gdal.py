"""GeoPackages and shapefiles, read by GDAL through pyogrio.

GDAL has formats that name other files or addresses, and picks a format by itself. So it sees only
a copy of content that is known to be one of these two, under a fixed name in an empty folder.
"""

import re
import sqlite3
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from tmda.errors import InputError
from tmda.formats.common.errors import MissingPartError, refusing
from tmda.formats.common.files import Upload, check_unpacked_size
from tmda.formats.common.options import Options
from tmda.formats.sources.bundles import names_arcs
from tmda.formats.sources.frames import layer_of_frame
from tmda.formats.sources.workbook import chosen_sheet
from tmda.formats.tables.cells import check_columns
from tmda.formats.tables.geometry import NEEDS_EXTRA
from tmda.formats.tables.positions import OWN_KEY, Positions
from tmda.formats.tables.table import Table
from tmda.formats.tables.text import find_encoding
from tmda.notes import Note
from tmda.wording import quoted

_TABLES = "SELECT name FROM upload.sqlite_master WHERE type = 'table' AND rootpage > 0"
_FIELDS = "SELECT name, type, pk, hidden, dflt_value FROM pragma_table_xinfo(?, 'upload')"
_LAYERS = "SELECT table_name, geometry_type_name FROM gpkg_geometry_columns"
_CATALOGUE = ("gpkg_spatial_ref_sys", "gpkg_contents", "gpkg_geometry_columns")
_PLAIN_TYPE = re.compile(r"[A-Za-z]+( ?\(\d+\))?")
# Byte 29 of a .dbf file names its code page, but writers leave it at one of these by default.
_NO_CODE_PAGE = (b"\x00", b"\x57")
_SHAPEFILE_HEADER = 100
_SHAPEFILE_LINES_AND_POINTS = (1, 3)  # with 10 or 20 more for heights and measures


def read_geopackage(file: Upload, options: Options) -> Table | Positions:
    with _folder(file, "a GeoPackage") as folder:
        path = folder / "layer.gpkg"
        layer, layers = _copy_layer(file, path, options.sheet)
        part = _read(file.name, f"the layer {quoted(layer)} of a GeoPackage", path, layer=layer)
    return replace(part, sheets=layers) if isinstance(part, Table) else part


def read_shapefile(
    file: Upload, companions: Mapping[str, Upload], options: Options
) -> Table | Positions:
    """`companions` are the files of the same name, by their suffix."""
    if missing := [suffix for suffix in (".shx", ".dbf") if suffix not in companions]:
        raise MissingPartError(
            f"{file.name} is one of the files of a shapefile. Give its {' and '.join(missing)} "
            "file too, and its .prj file, or all of them in a zip."
        )
    if int.from_bytes(file.data[32:36], "little") % 10 not in _SHAPEFILE_LINES_AND_POINTS:
        raise InputError(f"{file.name} has no lines and no points. Export the layer with the arcs.")
    # The index has each shape's place and size, and could name one large shape over and over.
    index = companions[".shx"].data[_SHAPEFILE_HEADER:]
    sizes = np.frombuffer(index, ">u4", len(index) // 4)[1::2]
    encoding, notes, dbf = options.encoding, list[Note](), companions[".dbf"]
    if not encoding and ".cpg" not in companions and dbf.data[29:30] in _NO_CODE_PAGE:
        records = dbf.data[int.from_bytes(dbf.data[8:10], "little") : -1]
        encoding, notes = find_encoding(dbf.name, records.replace(b"\0", b" "))
    if ".prj" not in companions:
        notes.append(Note(f"{file.name} has no .prj file, so its reference system is not known."))
    with _folder(file, "a shapefile") as folder:
        if 2 * int(sizes.sum()) > len(file.data):
            raise ValueError
        for suffix, part in {**companions, ".shp": file}.items():
            (folder / f"layer{suffix}").write_bytes(part.data)
        layer = _read(file.name, "a shapefile", folder / "layer.shp", encoding=encoding)
    return replace(layer, notes=[*layer.notes, *notes])


@contextmanager
def _folder(file: Upload, what: str) -> Iterator[Path]:
    if not (find_spec("pyogrio") and find_spec("shapely")):
        raise InputError(f"Cannot read {file.name}, which is {what}. {NEEDS_EXTRA}")
    damaged = (
        f"{file.name} is {what} that is damaged or cut short. Export the layer again. "
        "If only its text is in an unusual code page, give `encoding=`."
    )
    with tempfile.TemporaryDirectory() as folder, refusing(damaged):
        yield Path(folder)


def _read(file: str, format: str, path: Path, **settings: str | None) -> Table | Positions:
    import pandas as pd
    from pyogrio import raw

    about, keys, wkb, fields = raw.read(path, return_fids=True, datetime_as_string=True, **settings)
    frame = pd.DataFrame(dict(zip(about["fields"], fields, strict=True)), range(len(wkb)))
    if "layer" in settings and str(about["geometry_type"]).startswith("Point"):
        frame[OWN_KEY] = keys  # the primary key, which may be all that names a point
    return layer_of_frame(file, format, frame, wkb, about["crs"] or "")


def _copy_layer(file: Upload, path: Path, wanted: str | None) -> tuple[str, list[str]]:
    """Copy one layer's values to a new GeoPackage at `path`. Returns its name, and those of all.

    Views, triggers and virtual tables can call functions, and some of those open files. So none
    of the upload's own SQL gets into the copy.
    """
    upload = path.with_name("upload")
    upload.write_bytes(file.data)
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        for setting in ("trusted_schema = OFF", "journal_mode = OFF", "synchronous = OFF"):
            database.execute(f"PRAGMA {setting}")
        for mark, start in (("user_version", 60), ("application_id", 68)):
            database.execute(f"PRAGMA {mark} = {int.from_bytes(file.data[start : start + 4])}")
        database.execute("ATTACH ? AS upload", [str(upload)])
        tables = [name for (name,) in database.execute(_TABLES)]
        for table in _CATALOGUE:
            if table not in tables:
                raise ValueError
            _copy_table(file, database, table)
        kinds = {name: str(kind).upper() for name, kind in database.execute(_LAYERS)}
        layer = _choose_layer(file.name, {n: kinds[n] for n in kinds if n in tables}, wanted)
        _copy_table(file, database, layer)
    return layer, list(kinds)


def _copy_table(file: Upload, database: sqlite3.Connection, table: str) -> None:
    def escaped(name: str) -> str:
        return '"' + name.replace('"', '""') + '"'

    fields = database.execute(_FIELDS, [table]).fetchall()
    if any(hidden or len(default or "") > 100 for *_, hidden, default in fields):
        raise InputError(
            f"{file.name}: the table {quoted(table)} computes values, which is refused. "
            "Export the layer with the arcs to a new file."
        )
    check_columns(file.name, len(fields))
    # An empty value takes no room in the file, but does in memory.
    (rows,) = database.execute(f"SELECT count(*) FROM upload.{escaped(table)}").fetchone()
    check_unpacked_size(file.name, len(file.data), 8 * rows * len(fields))
    kinds = [f"{escaped(f[0])} {f[1] if _PLAIN_TYPE.fullmatch(f[1]) else ''}" for f in fields]
    if keys := [escaped(name) for name, _, is_key, *_ in fields if is_key]:
        kinds.append(f"PRIMARY KEY ({', '.join(keys)})")
    database.execute(f"CREATE TABLE main.{escaped(table)} ({', '.join(kinds)})")
    database.execute(f"INSERT INTO main.{escaped(table)} SELECT * FROM upload.{escaped(table)}")


def _choose_layer(file: str, layers: dict[str, str], wanted: str | None) -> str:
    if not layers:
        raise InputError(f"{file} has no layer of lines. Export the layer with the arcs.")
    lines = [name for name, kind in layers.items() if "LINESTRING" in kind or "CURVE" in kind]
    likely = lines or [name for name in layers if layers[name] == "GEOMETRY"] or list(layers)
    likely = [name for name in likely if names_arcs(name)] or likely
    return chosen_sheet(file, "layer", wanted, list(layers), likely)
