"""The one way in for files: tell each one's format, read it, and put the parts together."""

import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import islice

from tmda.errors import InputError
from tmda.formats import dimacs, document, geojson, graphml, networkx_graphs, tntp
from tmda.formats.common.archives import is_zip, zip_members
from tmda.formats.common.errors import listed
from tmda.formats.common.files import File, Upload, check_unpacked_size, load, unpack
from tmda.formats.common.options import Options
from tmda.formats.drafts import bundles
from tmda.formats.drafts.assemble import assemble
from tmda.formats.drafts.bundles import Part
from tmda.formats.drafts.coordinates import Positions, place_nodes, positions_in
from tmda.formats.drafts.draft import Draft
from tmda.formats.drafts.edge_table import draft_from_table
from tmda.formats.tables import delimited, workbook
from tmda.formats.tables.table import Table
from tmda.formats.tables.text import as_utf8
from tmda.graph import Graph

_SAMPLE_BYTES = 2**16
# What people may try that cannot be read, by how it starts.
_FOREIGN = {
    rb"\xd0\xcf\x11\xe0": "an old or password-protected Excel workbook",
    rb"PAR1[\x00-\x1f]": "a Parquet file",
    rb"%PDF-": "a PDF",
    rb"\x80[\x02-\x05]": "a Python pickle",
    rb"(?i)(\xef\xbb\xbf)?\s{0,100}%+ ?MatrixMarket": "a Matrix Market file",
    rb"(?i)\*(vertices|network)\s": "a Pajek file",
    rb"(strict )?(di)?graph\b[^\n,;]{0,80}\s?[{\[]\s": "a DOT or GML file",
    rb"version https://git-lfs": "a Git LFS pointer, not the file itself",
    rb"(?i)\s{0,100}<(!doctype html|html[ >])": "a web page, as a failed download leaves",
}
# Text formats, by their first line that is not blank or a comment.
_FIRST_LINES = {
    "graphml": rb"<(\?xml|!--|!DOCTYPE|(\w+:)?graphml\b|gexf\b)",
    "tntp": rb"(?i)<(NUMBER OF|FIRST THRU|END OF METADATA|ORIGINAL HEADER)",
    "json": rb'\{\s*("|\}|$)|\[\s*(\{|\[|\]|$)',
    "edgelist": rb"\S+\s\S+\s\{('|\})",
    "queries": rb"(?i)p\s+aux\s+sp\s+p2p",
    "coordinates": rb"(?i)p\s+aux\s+sp\s+co",
    "dimacs": rb"(?i)p\s+(sp|max|min|edge)\s+\d+\s+\d+",
}
_COMMENT = re.compile(rb"[cC](\s|$)|[#~%]|```")
_SUFFIXES = {
    ".gr": "dimacs",
    ".co": "coordinates",
    ".json": "json",
    ".geojson": "json",
    ".graphml": "graphml",
}


@dataclass(frozen=True)
class Sources:
    """What the files hold, before the columns of a table are given their roles."""

    arcs: Draft | Table
    positions: Positions | None
    notes: list[str]


def read(
    *files: File,
    costs: Iterable[str] | None = None,
    add_hops: bool = False,
    undirected: bool = False,
    skip_bad_rows: bool = False,
    ends: Iterable[str] | None = None,
    roles: Mapping[str, str] | str | None = None,
    directions: Mapping[str, str] | str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Graph:
    """Read a graph from a table, DIMACS, TNTP, GraphML, GeoJSON or node-link JSON, or a zip.

    The graph's `summary` and `notes` say what was understood, rounded and dropped.

    Args:
        files: one graph file, or one DIMACS file per cost, and perhaps a file of coordinates.
        costs: the columns to minimise. By default, all that hold numbers, except ids, positions
            and what nobody minimises, such as capacity.
        add_hops: add a cost of 1 on every arc.
        undirected: let every arc be used both ways.
        skip_bad_rows: go on without faulty rows, and list them in the notes.
        ends: a table's tail and head columns, where their names are unusual.
        roles: by column, "from", "to", "cost", "reverse cost", "direction", "position" or
            "unused". Columns that are left out keep the role that tmda finds for them.
        directions: by value of a direction column, "forward", "backward", "both" or "closed".
        decimal: "point" or "comma", where a number such as 1,234 is ambiguous.
        encoding: the code page of a file that is not Unicode.
        sheet: which sheet of a workbook to read, or which file of a zip.

    Raises:
        InputError: naming the file, the line, the column and what to do.

    Example:
        >>> import tmda
        >>> graph = tmda.read("sample_graphs/helsinki.json.gz", costs=["length", "cobbles"])
        >>> graph.objectives
        ('length', 'cobbles')
    """
    options = Options(
        costs=costs,
        add_hops=add_hops,
        undirected=undirected,
        skip_bad_rows=skip_bad_rows,
        ends=ends,
        roles=roles,
        directions=directions,
        decimal=decimal,
        encoding=encoding,
        sheet=sheet,
    )
    with enough_memory():
        return assemble(draft_of(read_sources(files, options), options), options)


@contextmanager
def enough_memory() -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise InputError("There is not enough memory to read this graph.") from None


def read_sources(files: Sequence[File], options: Options) -> Sources:
    if not files:
        raise InputError("No file was given. Give a graph file.")
    notes: list[str] = []
    parts: list[Part] = []
    for file in map(load, files):
        if is_zip(file) and not workbook.is_workbook(file):
            parts += _read_zip(file, options, notes)
        else:
            parts.append(_read_part(file, options, len(files) > 1, notes))
    parts = bundles.with_bare_positions(parts)
    positions = [part for part in parts if isinstance(part, Positions)]
    graphs = [part for part in parts if not isinstance(part, Positions)]
    if not graphs:
        raise InputError(f"{positions[0].file} has only coordinates. Give the arcs' file as well.")
    costs = [part for part in graphs if isinstance(part, Draft) and part.format == "DIMACS"]
    if len(positions) > 1 or len(graphs) > max(1, len(costs)):
        first, second, *_ = positions if len(positions) > 1 else graphs
        raise InputError(
            f"{first.file} and {second.file} cannot be combined. Give one graph file, or one "
            "DIMACS file per cost, and at most one file of coordinates."
        )
    arcs = dimacs.combine(costs) if len(costs) > 1 else graphs[0]
    return Sources(arcs, positions[0] if positions else None, notes)


def draft_of(sources: Sources, options: Options) -> Draft:
    arcs = sources.arcs
    draft = draft_from_table(arcs, options) if isinstance(arcs, Table) else arcs
    if sources.positions:
        place_nodes(draft, sources.positions)
    draft.notes[:0] = sources.notes
    return draft


def _read_zip(file: Upload, options: Options, notes: list[str]) -> list[Part]:
    members = zip_members(file)
    names = [*(member.name for member in members.files), *members.problems]
    wanted = bundles.named_member(names, options.sheet)
    if wanted:
        options = replace(options, sheet=None)
    parts: dict[str, Part] = {}
    faults = {name: InputError(f"{file.name}: {why}") for name, why in members.problems.items()}
    guesses: dict[str, list[str]] = {}
    size = 0
    for member in members.files:
        if member.name != wanted and not bundles.may_hold_a_graph(member):
            continue
        try:
            member = unpack(member)
            size += len(member.data)
            own = guesses.setdefault(member.name, [])
            parts[member.name] = _read_part(member, options, len(names) > 1, own)
        except InputError as error:
            faults[member.name] = error
        # A packed member is a second layer of packing, which the limits must cover as well.
        check_unpacked_size(file.name, len(file.data), size)
    chosen = bundles.choose_members(file.name, parts, faults, wanted)
    notes += [note for name in chosen for note in guesses[name]]
    if others := [name for name in names if name not in chosen]:
        notes.append(f"Left out of {file.name}: {listed(others)}.")
    return [parts[name] for name in chosen]


def _read_part(file: Upload, options: Options, several: bool, notes: list[str]) -> Part:
    for signature, what in _FOREIGN.items():
        if re.match(signature, file.data):
            raise InputError(f"{file.name} is {what}. Save the graph as CSV, .xlsx or GraphML.")
    if file.suffix == ".mtx":
        raise InputError(f"{file.name} is a Matrix Market file. Save the graph as CSV.")
    if is_zip(file):
        table = workbook.read_workbook(file, options.sheet)
    else:
        file, guesses = as_utf8(file, options.encoding)
        notes += guesses
        match _text_format(file):
            case "dimacs":
                return dimacs.read_graph(file)
            case "coordinates":
                return dimacs.read_coordinates(file)
            case "tntp":
                return tntp.read_network(file)
            case "tntp nodes":
                return tntp.read_nodes(file)
            case "graphml":
                return graphml.read_graphml(file)
            case "json":
                data = document.parse_json(file)
                if geojson.is_geojson(data):
                    return geojson.read_layer(file.name, data)
                return document.draft_from_node_link(file.name, data)
            case "edgelist":
                return networkx_graphs.read_edgelist(file)
            case "queries":
                raise InputError(f"{file.name} has queries, not arcs. Give a graph file.")
        table = delimited.read_table(file)
    # Alone, a table with x and y among more columns may be arcs with costs of those names.
    narrow = sum(name not in ("", ";") for name in table.header or ()) == 3
    if (several or narrow) and (positions := positions_in(table)):
        return positions
    return table


def _text_format(file: Upload) -> str:
    """The format that the content shows. The name decides only where the content does not."""
    stripped = map(bytes.strip, io.BytesIO(file.data[:_SAMPLE_BYTES]))
    lines = list(islice((line for line in stripped if line and not _COMMENT.match(line)), 20))
    if not lines:
        return _SUFFIXES.get(file.suffix, "dimacs" if b"\np sp " in file.data else "table")
    if tntp.lists_nodes(file, lines):
        return "tntp nodes"
    for format, pattern in _FIRST_LINES.items():
        if re.match(pattern, lines[0]):
            return format
    if all(re.match(rb"a\s+\d+\s+\d+\s+\d", line) for line in lines):
        return "dimacs"  # without its "p" line
    tabular = re.search(rb"[,;\t]", lines[0]) and _SUFFIXES.get(file.suffix) != "json"
    return "table" if tabular else _SUFFIXES.get(file.suffix, "table")
