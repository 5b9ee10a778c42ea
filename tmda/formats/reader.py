"""The one way in for files: tell each one's format, read it, and put the parts together."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace

from tmda.errors import InputError
from tmda.formats.building import build
from tmda.formats.common.archives import Members, is_zip, zip_members
from tmda.formats.common.errors import MissingPartError
from tmda.formats.common.files import File, Upload, check_unpacked_size, load, unpack
from tmda.formats.common.options import Options
from tmda.formats.decisions.reading import decide
from tmda.formats.sources import bundles, detection, dimacs, gdal, tntp, workbook
from tmda.formats.sources.bundles import FileContent
from tmda.formats.tables.positions import Positions, positions_in
from tmda.formats.tables.table import ArcTable, Table
from tmda.formats.tables.text import as_utf8
from tmda.graph import Graph
from tmda.host.garbage import no_collecting
from tmda.notes import Note, warning
from tmda.wording import listed


def read(
    *files: File,
    costs: Iterable[str] | None = None,
    add_hops: bool = False,
    add_costs: Mapping[str, str] | Iterable[str] | None = None,
    close: Iterable[str] | str | None = None,
    undirected: bool = False,
    skip_bad_rows: bool = False,
    ends: Iterable[str] | None = None,
    roles: Mapping[str, str] | str | None = None,
    directions: Mapping[str, str] | str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Graph:
    """Read a graph from a table, a map layer, DIMACS, TNTP, GraphML, GML, GEXF or JSON.

    The graph's `notes` say what was understood, rounded and dropped. Its `assumptions` are the
    notes on what the file left open, each with the option that changes it.

    Args:
        files: one graph file, or one DIMACS file per cost, and perhaps a file of coordinates.
        costs: the columns to minimise. By default, all that hold numbers, except ids, positions
            and what nobody minimises, such as capacity.
        add_hops: add a cost of 1 on every arc.
        add_costs: by name, how to make a new cost, as in "length / speed * 0.06" or
            "length where highway is primary".
        close: conditions for the arcs that may not be used, as in "lit is no and km > 1".
        undirected: let every arc be used both ways.
        skip_bad_rows: go on without faulty rows, and list them in the notes.
        ends: a table's tail and head columns, where their names are unusual.
        roles: by column, "from", "to", "cost", "reverse cost", "signed", "direction", "position"
            or "unused". Columns that are left out keep the role that tmda finds for them.
        directions: by value of a direction column, "forward", "backward", "both" or "closed".
        decimal: "point" or "comma", where a number such as 1,234 is ambiguous.
        encoding: the code page of a file that is not Unicode.
        sheet: the sheet of a workbook, the layer of a GeoPackage, or the file in a zip.

    Raises:
        InputError: naming the file, the line, the column and what to do.

    Example:
        >>> import tmda
        >>> graph = tmda.read("sample_graphs/helsinki.json.gz", costs=["length", "cobbles"])
        >>> graph.objectives
        ('length', 'cobbles')
    """
    options = Options.among(locals())
    with enough_memory(), no_collecting():
        table, positions, _ = read_sources(files, options)
        return build(decide(table, options, positions))


@contextmanager
def enough_memory() -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise InputError("There is not enough memory to read this graph.") from None


def read_sources(
    files: Sequence[File], options: Options
) -> tuple[Table, Positions | None, list[str]]:
    """What the files hold before anything is decided, and the names of those that are not used."""
    if not files:
        raise InputError("No file was given. Give a graph file.")
    notes: list[Note] = []
    parts: list[FileContent] = []
    left_out: list[str] = []
    loaded = list(map(load, bundles.with_companions(files)))
    if _is_a_folder(loaded):
        parts, left_out = _read_bundle("the files", Members(loaded, {}), options, notes)
    else:
        for file in loaded:
            if is_zip(file) and not workbook.is_workbook(file):
                parts += _read_bundle(file.name, zip_members(file), options, notes, file)[0]
            else:
                parts.append(_read_part(file, options, loaded))
    parts = bundles.with_bare_positions(parts)
    positions = [part for part in parts if isinstance(part, Positions)]
    graphs = [part for part in parts if not isinstance(part, Positions)]
    if not graphs:
        raise MissingPartError(f"{positions[0].file} has only coordinates. Add the arcs' file.")
    costs = [part for part in graphs if isinstance(part, ArcTable) and part.format == "DIMACS"]
    if len(positions) > 1 or len(graphs) > max(1, len(costs)):
        first, second, *_ = positions if len(positions) > 1 else graphs
        raise InputError(
            f"{first.file} and {second.file} cannot be combined. Give one graph file, or one "
            "DIMACS file per cost, and at most one file of coordinates."
        )
    table = dimacs.combine(costs) if len(costs) > 1 else graphs[0]
    if options.sheet and not table.sheets and len(loaded) == 1 and not is_zip(loaded[0]):
        notes.append(warning(f"{table.file} has no sheets or layers, so `sheet=` is not used."))
    table = replace(table, notes=[*notes, *table.notes])
    return table, positions[0] if positions else None, left_out


def _is_a_folder(files: list[Upload]) -> bool:
    """Whether the files are all those of a folder, of which only some matter, as in a zip."""
    graphs = [file for file in files if bundles.may_hold_a_graph(file)]
    has_tntp_extras = any(map(tntp.is_no_network, graphs))
    has_zip = any(file.suffix == ".zip" for file in files)
    return len(files) > 1 and (has_tntp_extras or (0 < len(graphs) < len(files) and not has_zip))


def _read_bundle(
    bundle: str, members: Members, options: Options, notes: list[Note], zipped: Upload | None = None
) -> tuple[list[FileContent], list[str]]:
    """The parts that matter, and the names of the other files."""
    files = members.files
    names = [*(file.name for file in files), *members.problems]
    wanted = bundles.named_member(names, options.sheet)
    if wanted:
        options = replace(options, sheet=None)
    parts: dict[str, FileContent] = {}
    faults = {name: InputError(f"{bundle}: {why}") for name, why in members.problems.items()}
    size = 0
    for file in files:
        if file.name != wanted and not bundles.may_hold_a_graph(file):
            continue
        try:
            file = unpack(file)
            size += len(file.data)
            parts[file.name] = _read_part(file, options, files)
        except InputError as error:
            faults[file.name] = error
        # A packed member is a second layer of packing, which the limits must cover as well.
        check_unpacked_size(bundle, len(zipped.data) if zipped else size, size)
    chosen = bundles.choose_members(bundle, parts, faults, wanted)
    companions = (bundles.companions_of(file, files) for file in files if file.name in chosen)
    used = [*chosen, *(file.name for some in companions for file in some.values())]
    if others := [name for name in names if name not in used]:
        notes.append(Note(f"Left out of {bundle}: {listed(others)}."))
    sheets = [name for name, part in parts.items() if isinstance(part, Table)]
    found = [parts[name] for name in chosen]
    if isinstance(found[0], Table) and not found[0].sheets and set(sheets) - set(chosen):
        found[0] = replace(found[0], sheets=sheets)
    return found, others


def _read_part(file: Upload, options: Options, every: list[Upload]) -> FileContent:
    """`every` are all the files that were given together, with this one."""
    part: FileContent
    if is_zip(file):
        part = workbook.read_workbook(file, options.sheet)
    elif re.match(rb"PAR1[\x00-\x1f]", file.data):
        from tmda.formats.sources.parquet import read_parquet  # slow to import

        part = read_parquet(file)
    elif re.match(rb"(?s)SQLite format 3\x00.{52}GP", file.data):
        part = gdal.read_geopackage(file, options)
    elif file.data.startswith(bundles.SHAPEFILE_START) and file.suffix != ".shx":
        part = gdal.read_shapefile(file, bundles.companions_of(file, every), options)
    else:
        detection.refuse_foreign(file)
        # DIMACS is parsed as bytes, so it needs no guess.
        file, notes = as_utf8(file, options.encoding, guess=not dimacs.START.match(file.data))
        part = detection.text_reader(file)(file)
        part = replace(part, notes=[*notes, *part.notes])
    if isinstance(part, ArcTable | Positions) or part.is_layer:
        return part
    # Alone, a table with x and y among more columns may be arcs with costs of those names.
    narrow = sum(name != ";" and not name.startswith("column ") for name in part.columns) == 3
    positions = positions_in(part) if len(every) > 1 or narrow else None
    return replace(positions, notes=part.notes) if positions else part
