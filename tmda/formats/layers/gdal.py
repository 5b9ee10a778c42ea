"""GeoPackages and shapefiles, read by GDAL through pyogrio.

GDAL has formats that name other files or addresses, and picks a format by itself. So it sees only
a copy of content that is known to be one of these two, under a fixed name in an empty folder.
"""

import sqlite3
import tempfile
import warnings
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from tmda import limits
from tmda.errors import InputError
from tmda.formats.common.errors import AmbiguityError
from tmda.formats.common.files import Upload, check_unpacked_size
from tmda.formats.common.options import Options
from tmda.formats.drafts.bundles import names_arcs
from tmda.formats.drafts.coordinates import Positions
from tmda.formats.layers.frames import layer_of_frame
from tmda.formats.tables.geometry import needs_extra
from tmda.formats.tables.table import Table
from tmda.wording import listed, quoted

_TABLES = "SELECT name FROM sqlite_master WHERE type = 'table'"
_FIELDS = "SELECT hidden, dflt_value FROM pragma_table_xinfo(?)"
_LAYERS = "SELECT table_name, geometry_type_name FROM gpkg_geometry_columns"
_SHAPEFILE_HEADER = 100
_SHAPEFILE_LINES_AND_POINTS = (1, 3)  # with 10 or 20 more for heights and measures


def read_geopackage(file: Upload, options: Options) -> Table | Positions:
    with _folder(file, "a GeoPackage") as folder:
        path = folder / "layer.gpkg"
        path.write_bytes(file.data)
        layer = _choose_layer(file.name, _plain_layers(file, path), options.sheet)
        return _read(file.name, f"the layer {quoted(layer)} of a GeoPackage", path, layer=layer)


def read_shapefile(
    file: Upload, companions: Mapping[str, Upload], options: Options
) -> Table | Positions:
    """`companions` are the files of the same name, by their suffix."""
    if missing := [suffix for suffix in (".shx", ".dbf") if suffix not in companions]:
        raise InputError(
            f"{file.name} is one of the files of a shapefile. Give its {' and '.join(missing)} "
            "file too, and its .prj file, or all of them in a zip."
        )
    if int.from_bytes(file.data[32:36], "little") % 10 not in _SHAPEFILE_LINES_AND_POINTS:
        raise InputError(f"{file.name} has no lines and no points. Export the layer with the arcs.")
    # The index has each shape's place and size, and could name one large shape over and over.
    index = companions[".shx"].data[_SHAPEFILE_HEADER:]
    sizes = np.frombuffer(index, ">u4", len(index) // 4)[1::2]
    with _folder(file, "a shapefile") as folder:
        if 2 * int(sizes.sum()) > len(file.data):
            raise ValueError
        for suffix, part in {**companions, ".shp": file}.items():
            (folder / f"layer{suffix}").write_bytes(part.data)
        layer = _read(file.name, "a shapefile", folder / "layer.shp", encoding=options.encoding)
    if ".prj" not in companions:
        layer.notes.append(f"{file.name} has no .prj file, so its reference system is not known.")
    return layer


@contextmanager
def _folder(file: Upload, what: str) -> Iterator[Path]:
    if not (find_spec("pyogrio") and find_spec("shapely")):
        raise needs_extra(file.name, f"is {what}")
    try:
        with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
            yield Path(folder)
    except (InputError, MemoryError):
        raise
    except (sqlite3.Error, RuntimeError, ValueError, LookupError, TypeError):
        raise InputError(
            f"{file.name} is {what} that is damaged or cut short. Export the layer again. "
            "If only its text is in an unusual code page, give `encoding=`."
        ) from None


def _read(file: str, format: str, path: Path, **settings: str | None) -> Table | Positions:
    import pandas as pd
    from pyogrio import raw

    about, _, wkb, fields = raw.read(path, force_2d=True, datetime_as_string=True, **settings)
    frame = pd.DataFrame(dict(zip(about["fields"], fields, strict=True)), range(len(wkb)))
    return layer_of_frame(file, format, frame, wkb, about["crs"] or "")


def _plain_layers(file: Upload, path: Path) -> dict[str, str]:
    """By layer, its type of geometry. The copy loses all that would run SQL when it is read.

    Views, computed columns and virtual tables can call functions, and some of those open files.
    """
    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA trusted_schema = OFF")
        database.execute("PRAGMA writable_schema = ON")
        database.execute("DELETE FROM sqlite_master WHERE rootpage = 0 OR rootpage IS NULL")
        database.commit()
    with closing(sqlite3.connect(path)) as database:
        tables = [name for (name,) in database.execute(_TABLES)]
        for table in tables:
            fields = database.execute(_FIELDS, [table]).fetchall()
            if any(hidden or len(default or "") > 100 for hidden, default in fields):
                raise InputError(
                    f"{file.name}: the table {quoted(table)} computes values, which is refused. "
                    "Export the layer with the arcs to a new file."
                )
            if len(fields) > limits.COLUMNS:
                raise InputError(
                    f"{file.name} has more than the limit of {limits.COLUMNS} columns."
                )
            # An empty value takes no room in the file, but does in memory.
            escaped = table.replace('"', '""')
            (rows,) = database.execute(f'SELECT count(*) FROM "{escaped}"').fetchone()
            check_unpacked_size(file.name, len(file.data), 8 * rows * len(fields))
        return {
            name: str(kind).upper() for name, kind in database.execute(_LAYERS) if name in tables
        }


def _choose_layer(file: str, layers: dict[str, str], wanted: str | None) -> str:
    if wanted is not None:
        if matches := [name for name in layers if name.casefold() == wanted.casefold()]:
            return matches[0]
        raise InputError(
            f"{file} has no layer {quoted(wanted)}. Choose from {listed(list(layers))}."
        )
    lines = [name for name, kind in layers.items() if "LINESTRING" in kind or "CURVE" in kind]
    likely = lines or [name for name in layers if layers[name] == "GEOMETRY"] or list(layers)
    likely = [name for name in likely if names_arcs(name)] or likely
    if not likely:
        raise InputError(f"{file} has no layer of lines. Export the layer with the arcs.")
    if len(likely) > 1:
        raise AmbiguityError(f"{file}: which layer holds the arcs?", "sheet", likely)
    return likely[0]
