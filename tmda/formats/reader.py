"""The one way in for files: tell each one's format, read it, and put the parts together."""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

from tmda.errors import InputError
from tmda.formats import dimacs, document, graphml, networkx_graphs, tntp
from tmda.formats.common.files import File, Upload, load
from tmda.formats.common.options import Options
from tmda.formats.drafts.assemble import assemble, default_costs, possible_costs
from tmda.formats.drafts.coordinates import Positions, place_nodes, positions_in
from tmda.formats.drafts.draft import Draft
from tmda.formats.drafts.edge_table import draft_from_table
from tmda.formats.tables import delimited, workbook
from tmda.formats.tables.text import as_utf8
from tmda.graph import Graph

_SAMPLE_BYTES = 2**16
# What people may try that cannot be read, by how it starts.
_FOREIGN = {
    rb"\xd0\xcf\x11\xe0": "an old or password-protected Excel workbook",
    rb"PAR1[\x00-\x1f]": "a Parquet file",
    rb"%PDF-": "a PDF",
    rb"\x80[\x02-\x05]": "a Python pickle",
    rb"%%MatrixMarket": "a Matrix Market file",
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
_SUFFIXES = {".gr": "dimacs", ".co": "coordinates", ".json": "json", ".graphml": "graphml"}


@dataclass(frozen=True)
class CostColumns:
    """The columns that hold numbers, and those of them that are costs unless others are chosen."""

    possible: list[str]
    default: list[str]


def read(
    *files: File,
    costs: Sequence[str] | None = None,
    add_hops: bool = False,
    undirected: bool = False,
    skip_bad_rows: bool = False,
    ends: Sequence[str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Graph:
    """Read a graph from CSV, TSV, an edge list, .xlsx, DIMACS, TNTP, GraphML or node-link JSON.

    The graph's `summary` and `notes` say what was understood, rounded and dropped.

    Args:
        files: one graph file, or one DIMACS file per cost, and perhaps a file of coordinates.
        costs: the columns to minimise. By default, all that hold numbers and are not ids.
        add_hops: add a cost of 1 on every arc.
        undirected: let every arc be used both ways.
        skip_bad_rows: go on without faulty rows, and list them in the notes.
        ends: a table's tail and head columns, where their names are unusual.
        decimal: "point" or "comma", where a number such as 1,234 is ambiguous.
        encoding: the code page of a file that is not Unicode.
        sheet: which sheet of a workbook to read.

    Raises:
        InputError: naming the file, the line, the column and what to do.
    """
    options = Options(
        costs=costs,
        add_hops=add_hops,
        undirected=undirected,
        skip_bad_rows=skip_bad_rows,
        ends=ends,
        decimal=decimal,
        encoding=encoding,
        sheet=sheet,
    )
    try:
        return assemble(_read_draft(files, options), options)
    except MemoryError:
        raise InputError("There is not enough memory to read this graph.") from None


def cost_columns(*files: File, **options: Any) -> CostColumns:
    """What `costs` can be for these files. It works even where a default cost has faults."""
    draft = _read_draft(files, Options(**options))
    return CostColumns(possible_costs(draft), default_costs(draft))


def _read_draft(files: Sequence[File], options: Options) -> Draft:
    if not files:
        raise InputError("No file was given. Give a graph file.")
    notes: list[str] = []
    parts = [_read_part(load(file), options, len(files) > 1, notes) for file in files]
    positions = [part for part in parts if isinstance(part, Positions)]
    drafts = [part for part in parts if isinstance(part, Draft)]
    if not drafts:
        raise InputError(f"{positions[0].file} has only coordinates. Give the arcs' file as well.")
    if len(positions) > 1 or (len(drafts) > 1 and any(d.format != "DIMACS" for d in drafts)):
        first, second, *_ = positions if len(positions) > 1 else drafts
        raise InputError(
            f"{first.file} and {second.file} cannot be combined. Give one graph file, or one "
            "DIMACS file per cost, and at most one file of coordinates."
        )
    draft = dimacs.combine(drafts) if len(drafts) > 1 else drafts[0]
    if positions:
        place_nodes(draft, positions[0])
    draft.notes[:0] = notes
    return draft


def _read_part(
    file: Upload, options: Options, several: bool, notes: list[str]
) -> Draft | Positions:
    for signature, what in _FOREIGN.items():
        if re.match(signature, file.data):
            raise InputError(f"{file.name} is {what}. Save the graph as CSV, .xlsx or GraphML.")
    if file.data.startswith(b"PK\x03\x04"):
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
            case "graphml":
                return graphml.read_graphml(file)
            case "json":
                return document.draft_from_node_link(file.name, document.parse_json(file))
            case "edgelist":
                return networkx_graphs.read_edgelist(file)
            case "queries":
                raise InputError(f"{file.name} has queries, not arcs. Give a graph file.")
        table = delimited.read_table(file)
    # Alone, a table with x and y among more columns may be arcs with costs of those names.
    narrow = sum(name not in ("", ";") for name in table.header or ()) == 3
    if (several or narrow) and (positions := positions_in(table)):
        return positions
    return draft_from_table(table, options)


def _text_format(file: Upload) -> str:
    """The format that the content shows. The name decides only where the content does not."""
    stripped = map(bytes.strip, io.BytesIO(file.data[:_SAMPLE_BYTES]))
    lines = list(islice((line for line in stripped if line and not _COMMENT.match(line)), 20))
    if not lines:
        return _SUFFIXES.get(file.suffix, "dimacs" if b"\np sp " in file.data else "table")
    for format, pattern in _FIRST_LINES.items():
        if re.match(pattern, lines[0]):
            return format
    if all(re.match(rb"a\s+\d+\s+\d+\s+\d", line) for line in lines):
        return "dimacs"  # without its "p" line
    tabular = re.search(rb"[,;\t]", lines[0]) and file.suffix != ".json"
    return "table" if tabular else _SUFFIXES.get(file.suffix, "table")
