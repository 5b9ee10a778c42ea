"""CSV, TSV and whitespace edge lists."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from tmda import limits
from tmda.errors import InputError
from tmda.formats.common.files import Upload
from tmda.formats.sources.rows import SAMPLE_ROWS, Row, find_layout, read_rows
from tmda.formats.tables import columns
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.numerals import NumberSource, is_number
from tmda.formats.tables.table import Table, table_of

_FORMATS = {
    "\t": "TSV",
    ";": "CSV with semicolons",
    "|": "a table with bars",
    ",": "CSV",
    " ": "an edge list",
}
_SEPARATOR_LINE = re.compile(rb'"?sep=([\t;|,])"?[\t;|, ]*(?=\n)', re.IGNORECASE)
_COMMENT_START = re.compile(r"(#+|%+|//)\s+")
_TRAILING_COMMENT = re.compile(r"\s#\s")
# The points of a line in WKT, whose commas and spaces part no cells.
_POINTS = re.compile(r"(?<=LINESTRING)[ ZM]*\([-+\d.eE,() ]*")
_SAMPLE_BYTES = 2**18
# For a smaller file, importing pyarrow takes longer than its faster reading saves.
_ARROW_BYTES = 2**21

# A street's geometry can outgrow the default of 131,072 characters.
csv.field_size_limit(max(csv.field_size_limit(), 2**24))


def read_table(file: Upload) -> Table:
    separator = find_separator(file)
    notation = NumberSource.SEMICOLONS if separator == ";" else NumberSource.TEXT
    if len(file.data) > _ARROW_BYTES and (table := _read_regular(file, separator, notation)):
        return table
    rows = split_rows(file, separator)
    return read_rows(file.name, _FORMATS[separator], rows, notation, separator)


def split_rows(file: Upload, separator: str) -> Iterator[Row]:
    """The rows that are not blank."""
    data = io.BytesIO(file.data)
    if declared := _SEPARATOR_LINE.match(file.data):
        data.seek(declared.end())
    lines = io.TextIOWrapper(data, "utf-8", errors="replace", newline="\n")
    if separator == " ":
        rows = ((i, _split_spaced(line)) for i, line in enumerate(lines, 1) if not line.isspace())
        return (row for row in rows if "".join(row[1]).strip())
    return _split_separated(file.name, lines, separator)


def _split_spaced(line: str) -> list[str]:
    line = line.strip()
    # In "# from to", the # stays with the first word, so that the row has two cells.
    if mark := _COMMENT_START.match(line):
        first, *rest = line[mark.end() :].split()
        return [f"# {first}", *rest]
    if "#" in line and (comment := _TRAILING_COMMENT.search(line, line.rfind('"') + 1)):
        line = line[: comment.start()]
    if '"' not in line:
        return line.split()
    return [quoted or bare for quoted, bare in re.findall(r'"([^"]*)"(?!\S)|(\S+)', line)]


def _split_separated(name: str, lines: Iterator[str], separator: str) -> Iterator[Row]:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if reader.line_num > line and _swallows_rows(cells, separator):
                raise csv.Error
            if cells and (cells[0].strip() or "".join(cells).strip()):  # the first test is quicker
                yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f'{name}, line {line}: a quotation mark (") is never closed, or a value is far too '
            "long. Close or remove it."
        ) from None


def _swallows_rows(cells: list[str], separator: str) -> bool:
    """Whether a value of several lines has taken in the arcs below it."""
    later = (line.split(separator) for cell in cells for line in cell.split("\n")[1:])
    return any(is_number(part.strip(' "')) for parts in later for part in parts[2:])


def find_separator(file: Upload, has_costs: bool = True) -> str:
    """The first separator that cuts most rows into at least three cells, or failing that two.

    Failing that too, it is a space. Unless it `has_costs`, as a list of names or of queries does
    not, two cells are as good as three, and neither bars nor numbers are a sign.
    """
    if declared := _SEPARATOR_LINE.match(file.data):
        return declared[1].decode()
    lines = file.data[:_SAMPLE_BYTES].decode(errors="replace").split("\n")
    filled = (line for line in lines if line.strip(" \t;,|") and not _COMMENT_START.match(line))
    top = lines = list(islice(filled, SAMPLE_ROWS))
    # Titles seldom have digits, so the separator is judged by the rows that do.
    lines = [line for line in lines if re.search(r"\d", line)] or lines
    unquoted = [re.sub(r'(?<![^\s,;|])"[^"]*"', "x", line) for line in lines]
    unquoted = [_POINTS.sub("x", line) for line in unquoted]
    spaced = [_split_spaced(line) for line in unquoted]

    def fits(separator: str, cells: int) -> bool:
        counts = [line.count(separator) + 1 for line in unquoted]
        enough = sum(count >= cells for count in counts)
        if not enough or (2 * enough < len(counts) and counts[-1] < cells):
            return False
        if separator == "\t" and len(set(counts)) > 1:
            # Tabs that only line the columns up come in varying numbers.
            return len(set(map(len, spaced))) > 1
        if separator == "," and all(len(row) >= 3 for row in spaced):
            return not all(is_number(cell) for row in spaced for cell in row if "," in cell)
        return True

    separators, least = ("\t;|,", 3) if has_costs else ("\t;,", 2)
    if fitting := [separator for separator in separators if fits(separator, least)]:
        return _outermost(fitting, top, unquoted)
    if has_costs and all(len(row) >= 3 and is_number(row[-1]) for row in spaced[-3:]):
        return " "
    return next((separator for separator in separators if fits(separator, 2)), " ")


def _outermost(separators: list[str], top: list[str], rows: list[str]) -> str:
    """The separator between the cells, where others only part lists in a cell, as in walk;bike."""
    for mark in [*separators, None]:  # None splits at spaces
        widths = {len(row.split(mark)) for row in rows}
        headers = (line.split(mark)[: limits.COLUMNS] for line in top[:10])
        if mark is None:
            # A title may have the words "from" and "to" too, so more is asked of a header here.
            plain = (names for names in headers if separators[0] not in "".join(names))
            headers = (
                names for names in plain if len(widths) == 1 and columns.named_ends(names[:3])
            )
        if any(len(names) in widths and columns.named_ends(names) for names in headers):
            return mark or " "

    def starts_with_an_arc(row: str, mark: str) -> bool:
        return any(is_number(cell.strip()) for cell in row.split(separators[0])[0].split(mark)[2:])

    for mark in separators[1:] if separators[0] not in top[0] else ():
        if {row.count(mark) for row in rows} == {top[0].count(mark)}:
            return mark  # the first line has only this one, as often as every row has it
    # No header settles it. The first separator gives way if every row has a whole arc before it.
    data = rows[1:] or rows
    inner = (mark for mark in separators[1:] if all(starts_with_an_arc(row, mark) for row in data))
    return next(inner, separators[0])


def _read_regular(file: Upload, separator: str, notation: NumberSource) -> Table | None:
    """Read a large table with pyarrow, if each line is one whole row. Otherwise None."""
    from concurrent.futures import ThreadPoolExecutor

    import pyarrow as pa
    from pyarrow import csv as arrow_csv

    sample = list(islice(split_rows(file, separator), SAMPLE_ROWS))
    layout = find_layout(file.name, sample, separator)
    start = 0
    for _ in range(layout.first_line - 1):
        start = file.data.index(b"\n", start) + 1
    # Spreadsheets leave empty rows below the table, and empty columns beside it.
    last = len(file.data.rstrip(f"{separator} \n".encode()))
    end = file.data.find(b"\n", last) if file.data.count(b"\n", last) else len(file.data)
    width = min(max(layout.width, len(sample[-1][1])), limits.COLUMNS)
    if separator == " " and any(file.data.find(odd, start) >= 0 for odd in (b"\t", b"#", b'"')):
        return None
    if file.data.find(f'{separator} "'.encode(), start) >= 0:
        return None

    text = pa.string() if end < 2**31 else pa.large_string()  # the first is quicker
    kinds = dict.fromkeys(map(str, range(width)), text)
    try:
        arrow = arrow_csv.read_csv(
            pa.BufferReader(pa.py_buffer(file.data)[start:end]),
            arrow_csv.ReadOptions(column_names=list(kinds)),
            arrow_csv.ParseOptions(delimiter=separator),
            arrow_csv.ConvertOptions(column_types=kinds),
        )
    except pa.ArrowInvalid:
        return None
    if arrow.num_rows != file.data.count(b"\n", start, end) + 1:
        return None
    with ThreadPoolExecutor(2) as pool:  # pyarrow lets other threads run while it encodes
        found = list(pool.map(_cells_of, arrow.columns))
    del arrow
    pa.default_memory_pool().release_unused()
    found, beside = found[: layout.width], found[layout.width :]
    # pyarrow would take blank rows, comments, rules and footers for arcs. Those need `read_rows`.
    suspects = found if separator == " " else found[:1]
    if any(any(cells.texts) for cells in beside) or not any(cells[-1] for cells in found[1:]):
        return None
    if any("" in cells.texts for cells in suspects) or re.search(
        r"\n(#|%|//|[-=:+|`]{2})", "\n" + "\n".join(found[0].texts)
    ):
        return None
    lines = np.arange(len(found[0]), dtype=np.int32) + layout.first_line
    more: dict[str, Any] = {"notation": notation, "notes": layout.notes}
    return table_of(file.name, _FORMATS[separator], layout.header, found, lines, **more)


def _cells_of(column: Any) -> Cells:
    chunks = column.dictionary_encode().chunks  # all of them share one dictionary
    # pyarrow's own to_numpy would import pandas.
    codes = [np.frombuffer(chunk.indices.buffers()[1], np.int32, len(chunk)) for chunk in chunks]
    return Cells(list(map(str.strip, chunks[-1].dictionary.to_pylist())), np.concatenate(codes))
