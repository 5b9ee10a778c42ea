"""The CSV that tmda saves where a plain table would be read as another graph.

Its first line says that every column after the ends is a cost, and that names count exactly as
they are written. So nothing in it is guessed.
"""

import csv
import io
import re

import numpy as np

from tmda.errors import InputError
from tmda.formats.common.files import Upload
from tmda.formats.common.spreadsheets import without_spreadsheet_guard
from tmda.formats.sources.attributes import FORMAT_VERSION, check_version
from tmda.formats.tables.cells import Cells, check_empty_cells
from tmda.formats.tables.table import ArcTable, Fault, Network, line_places
from tmda.graph import check_size

MARK = "# tmda graph version "
FIRST_LINE = f"{MARK}{FORMAT_VERSION}: every column after tail and head is a cost\n"


def read_saved_csv(file: Upload) -> ArcTable:
    first_line, _, text = file.data.decode().partition("\n")
    check_version(file.name, {"format_version": first_line.removeprefix(MARK).partition(":")[0]})
    # A spreadsheet may have saved the file again, with another separator.
    separator = re.search(r"[,;\t]", text)
    reader = csv.reader(io.StringIO(text), delimiter=separator[0] if separator else ",")
    try:
        numbered = [(reader.line_num + 1, cells) for cells in reader if any(cells)]
    except csv.Error:
        raise InputError(f"{file.name}, line {reader.line_num + 1}: this is not CSV.") from None
    lines = [line for line, _ in numbered[1:]]
    header, *rows = [list(map(without_spreadsheet_guard, cells)) for _, cells in numbered] or [[]]
    objectives = header[2:]
    check_size(0, len(rows), len(objectives))
    check_empty_cells(file.name, len(rows) * len(header) - sum(map(len, rows)))
    if not rows or len(set(objectives)) < len(objectives):
        raise InputError(f"{file.name} needs arcs, and a name of its own for each cost.")
    place = line_places(file.name, lines)
    misshapen = {
        i: f"{place(i)}: expected two nodes and a value for each cost. Correct the line"
        for i, row in enumerate(rows)
        if len(row) != len(header) or not all(row[:2])
    }
    rows = [row + [""] * (len(header) - len(row)) for row in rows]
    nodes = list(dict.fromkeys(row[end] for end in (0, 1) for row in rows))
    index = {name: i for i, name in enumerate(nodes)}
    tails, heads = (np.array([index[row[end]] for row in rows], np.int32) for end in (0, 1))
    return ArcTable(
        file=file.name,
        format="a CSV that tmda saved",
        network=Network(nodes, tails, heads),
        row_count=len(rows),
        two_way=False,
        columns={name: Cells.of(row[i] for row in rows) for i, name in enumerate(objectives, 2)},
        costs=objectives,
        place=place,
        faults=[Fault.of(misshapen)],
    )
