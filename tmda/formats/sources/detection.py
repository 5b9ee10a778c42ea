"""Telling a file's format by its content, and naming the formats that cannot be read."""

import io
import re
from collections.abc import Callable
from itertools import islice

from tmda.errors import InputError
from tmda.formats.common.errors import MissingPartError
from tmda.formats.common.files import Upload
from tmda.formats.sources import delimited, dimacs, gml_gexf, saved_csv, tntp
from tmda.formats.sources.attributes import read_edgelist
from tmda.formats.sources.bundles import SHAPEFILE_COMPANIONS, FileContent
from tmda.formats.sources.graphml import read_graphml
from tmda.formats.sources.json_files import read_json

Reader = Callable[[Upload], FileContent]

_SAMPLE_BYTES = 2**16
_SAVE = "Save the graph as CSV, .xlsx or GraphML."
_OSM = (
    "Make a graph of it with OSMnx: ox.save_graphml(ox.graph_from_xml('town.osm'), 'town.graphml')."
)
# What people may try that cannot be read, by how it starts.
_FOREIGN = {
    rb"\xd0\xcf\x11\xe0": f"an old or password-protected Excel workbook. {_SAVE}",
    rb"SQLite format 3\x00": f"an SQLite database, and no GeoPackage. {_SAVE}",
    rb"%PDF-": f"a PDF. {_SAVE}",
    rb"ARROW1\0": "an Arrow or Feather file. Save it as Parquet, with any lines as WKB.",
    rb"\x80[\x02-\x05]": f"a Python pickle. {_SAVE}",
    rb"(?i)(\xef\xbb\xbf)?\s{0,100}%+ ?MatrixMarket": f"a Matrix Market file. {_SAVE}",
    rb"(?i)\*(vertices|network)\s": f"a Pajek file. {_SAVE}",
    rb"(strict )?(di)?graph\b[^\n,;]{0,80}\s?\{\s": f"a DOT file. {_SAVE}",
    rb"version https://git-lfs": "a Git LFS pointer, not the file itself. Download the file.",
    rb"(?i)\s{0,100}<(!doctype html|html[ >])": f"a web page, as a failed download leaves. {_SAVE}",
    rb"type \w+\s+height \d|([.@#TSG]{4,}\r?\n){3}": (
        "a grid map, with cells and no costs. Give one arc a row, between neighbouring cells: "
        "two nodes, then the costs."
    ),
    rb"(?s).{6}OSMHeader": (
        "raw OpenStreetMap data (.osm.pbf), and no graph yet. Convert it with osmium cat "
        f"town.osm.pbf -o town.osm. {_OSM}"
    ),
    rb"(<\?xml[^>]*>)?\s*<osm[ >]": f"raw OpenStreetMap data (.osm), and no graph yet. {_OSM}",
}
# Text formats, by their first line that is not blank or a comment.
_FIRST_LINES: dict[Reader, bytes] = {
    read_graphml: rb"<(\?xml|!--|!DOCTYPE|(\w+:)?graphml\b)",
    tntp.read_network: rb"(?i)<(NUMBER OF|FIRST THRU|END OF METADATA|ORIGINAL HEADER)",
    read_json: rb'\x1e?\{\s*("|\}|$)|\[\s*(\{|\[|\]|$)',
    read_edgelist: rb"\S+\s\S+\s\{('|\})",
    dimacs.read_coordinates: rb"(?i)p\s+aux\s+sp\s+co",
    dimacs.read_graph: rb"(?i)p\s+(sp|max|min|edge)\s+\d+\s+\d+",
}
# Text formats whose mark may follow a few lines about the file.
_STARTS: dict[Reader, bytes] = {
    saved_csv.read_saved_csv: re.escape(saved_csv.MARK.encode()),
    gml_gexf.read_gexf: rb"\s*(<[?!][^>]*>[\s\]>]*){0,99}<gexf\b",
    gml_gexf.read_gml: rb"(\s*+(#|Creator\b|Version\b)[^\n]*\n){0,99}\s*graph\s*\[",
}
_COMMENT = re.compile(rb"[cC](\s|$)|[#~%]|```")
_SUFFIXES: dict[str, Reader] = {
    ".gr": dimacs.read_graph,
    ".co": dimacs.read_coordinates,
    ".json": read_json,
    ".geojson": read_json,
    ".graphml": read_graphml,
}


def refuse_foreign(file: Upload) -> None:
    """For a file that is in none of the binary formats that can be read."""
    if file.suffix in SHAPEFILE_COMPANIONS:
        raise MissingPartError(f"{file.name} is a part of a shapefile. Give its .shp file too.")
    start = file.data[:_SAMPLE_BYTES]
    for signature, what in _FOREIGN.items():
        if re.match(signature, start):
            raise InputError(f"{file.name} is {what}")
    if file.suffix == ".mtx":
        raise InputError(f"{file.name} is a Matrix Market file. {_SAVE}")
    if file.suffix in (".shp", ".gpkg", ".parquet") and b"\0" in start:
        raise InputError(f"{file.name} is damaged, or is not what its name says. Export it again.")


def text_reader(file: Upload) -> Reader:
    """For the format that the content shows. The name decides only where the content does not."""
    for reader, pattern in _STARTS.items():
        if re.match(pattern, file.data[:2000]):
            return reader
    stripped = map(bytes.strip, io.BytesIO(file.data[:_SAMPLE_BYTES]))
    lines = list(islice((line for line in stripped if line and not _COMMENT.match(line)), 20))
    if not lines:
        is_dimacs = b"\np sp " in file.data
        return _SUFFIXES.get(file.suffix, dimacs.read_graph if is_dimacs else delimited.read_table)
    if tntp.lists_nodes(file, lines):
        return tntp.read_nodes
    if re.match(rb"(?i)p\s+aux\s+sp\s+p2p", lines[0]):
        raise InputError(f"{file.name} has queries, not arcs. Give a graph file.")
    for reader, pattern in _FIRST_LINES.items():
        if re.match(pattern, lines[0]):
            return reader
    if all(re.match(rb"a\s+\d+\s+\d+\s+\d", line) for line in lines):
        return dimacs.read_graph  # without its "p" line
    by_name = _SUFFIXES.get(file.suffix, delimited.read_table)
    is_tabular = re.search(rb"[,;\t]", lines[0]) and by_name is not read_json
    return delimited.read_table if is_tabular else by_name
