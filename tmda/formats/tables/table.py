"""Rows of cells, from text or a workbook: finding the header and the data among them."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice, zip_longest

import numpy as np
from numpy.typing import NDArray

from tmda import limits
from tmda.errors import InputError
from tmda.formats.tables import columns, header_rows
from tmda.formats.tables.cells import NO_VALUE, Cells, CellsBuilder, check_empty_cells
from tmda.formats.tables.geometry import Geometry, is_line
from tmda.formats.tables.numerals import NumberSource, is_number
from tmda.wording import counted, quoted

# A line number and the cells on that line.
Row = tuple[int, list[str]]

SAMPLE_ROWS = 200
# Rows are collected in small batches, which stay in the processor's cache and are freed before the
# garbage collector looks at them.
_BATCH_ROWS = 256
_COMMENT = re.compile(r"(#+|%+|//)(\s*)")
_RULE = re.compile(r"[-=:+| ]*[-=]{2}[-=:+| ]{0,200}|```\w*")


@dataclass(frozen=True)
class Layout:
    header: list[str] | None
    first_line: int
    width: int
    notes: list[str]


@dataclass(kw_only=True)
class Table:
    file: str
    format: str
    header: list[str] | None
    columns: list[Cells]
    # Each row's number in the file, and what the file's rows are called.
    lines: NDArray[np.int32]
    unit: str = "line"
    # The columns that come from a DataFrame's index.
    index: list[str] = field(default_factory=list)
    geometry: Geometry | None = None
    # Whether it has lines that cannot be read without Shapely.
    has_unread_lines: bool = False
    # Whether it is a map layer, whose first two columns are no likelier to be ends than any other.
    is_layer: bool = False
    # By row, what is wrong with its shape.
    misshapen: dict[int, str] = field(default_factory=dict)
    notation: NumberSource = NumberSource.TEXT
    notes: list[str] = field(default_factory=list)


def read_rows(file: str, format: str, rows: Iterable[Row], *, spaced: bool = False) -> Table:
    """A table from rows that are not blank.

    `spaced` says that cells are told apart by spaces, so that an empty one leaves no trace.
    """
    rows = iter(rows)
    sample = list(islice(rows, SAMPLE_ROWS))
    layout = find_layout(file, sample)
    width, notes = layout.width, list(layout.notes)
    builders = [CellsBuilder() for _ in range(width)]
    lines: list[int] = []
    misshapen: dict[int, str] = {}
    commented: list[int] = []

    def body() -> Iterator[list[str]]:
        padding = 0
        for line, cells in chain(sample, rows):
            if line < layout.first_line:
                continue
            if cells[0][:1] in "#%/-=:+|` " and _is_remark(cells):
                if len(cells) >= width and any(map(is_number, cells[2:])):
                    commented.append(line)
                continue
            if len(cells) != width:
                padding += max(0, width - len(cells))
                check_empty_cells(file, padding)
                if spaced or _filled_width(cells) > width:
                    misshapen[len(lines)] = _wrong_width(cells, width, spaced)
                cells = (cells + [""] * width)[:width]
            lines.append(line)
            yield cells

    data = body()
    while batch := list(islice(data, _BATCH_ROWS)):
        for builder, texts in zip(builders, zip(*batch, strict=True), strict=True):
            builder.extend(texts)
    if commented:
        notes.append(
            f"Left out {counted(len(commented), 'row')} marked as a comment, "
            f"starting with line {commented[0]}."
        )
    return Table(
        file=file,
        format=format,
        header=layout.header,
        columns=[builder.build() for builder in builders],
        lines=np.array(lines, np.int32),
        misshapen=misshapen,
        notes=notes,
    )


def find_layout(file: str, sample: list[Row]) -> Layout:
    """Tell the titles, the header and the data apart, from a table's first rows."""
    widest = max((_filled_width(cells) for _, cells in sample), default=0)
    if widest > limits.COLUMNS:
        raise InputError(f"{file} has {widest:,} columns. The limit is {limits.COLUMNS:,}.")
    stripped = [(line, [cell.strip() for cell in cells[:widest]]) for line, cells in sample]
    rows = [(line, cells) for line, cells in stripped if not _is_remark(cells)]
    if not rows:
        raise InputError(f"{file} has no arcs. Give one a row: two nodes, then the costs.")
    width = _usual_width(rows)
    start, header = _named_header(rows, width) or _first_arc(rows, width)
    top = start if header is None else start - 1
    notes = []
    if header and start < len(rows):
        top, start, header = _whole_header(rows, start, header)
        if start - top > 1:
            notes.append(f"Read lines {rows[top][0]} to {rows[start - 1][0]} as one header.")
    if start == len(rows) or (len(rows) == 1 and _is_lone_header(rows[0][1])):
        raise InputError(f"{file} has a header but no arcs. Add one a row below it.")
    first_line = rows[start][0]

    if titles := rows[:top]:
        line, cells = titles[0]
        notes.append(
            f"Left out {counted(len(titles), 'row')} above the table, starting with line {line}: "
            f"{quoted(' '.join(filter(None, cells)))}."
        )
    if header is None:
        remarks = [cells for line, cells in stripped if line < first_line and _is_remark(cells)]
        header = _commented_header(remarks, width)
    else:
        width = _filled_width(header)
    return Layout(header and header[:width], first_line, width, notes)


def _whole_header(rows: list[Row], start: int, header: list[str]) -> tuple[int, int, list[str]]:
    """The indices of the header's first row and of the first arc, and the names in the header."""
    top = start - 1
    arc = next((cells for _, cells in rows[start : start + 3] if _has_values(cells)), None)
    if arc is None:
        return top, start, header
    above = rows[top - 1][1] if top and rows[top - 1][0] == rows[top][0] - 1 else []
    if sum(map(bool, above)) > 1 and not any(map(is_number, above)):
        cells = list(zip_longest(above, header, arc, fillvalue=""))
        # The row that was found may be the lower of two: only units, or names with gaps.
        fills_gaps = any(upper and value and not lower for upper, lower, value in cells)
        names_all = all(upper for upper, _, value in cells if value)
        if fills_gaps or (names_all and header_rows.is_units_row(header, arc)):
            top, header = top - 1, header_rows.joined(above, header)
    while (cells_below := rows[start][1]) is not arc:
        is_arc = _recurs(cells_below, rows[start + 1 :])
        if is_arc or not header_rows.goes_on_header(cells_below, header, arc):
            break
        start, header = start + 1, header_rows.joined(header, cells_below)
    return top, start, header


def _is_lone_header(cells: list[str]) -> bool:
    return _filled_width(cells) > 2 and not any(map(str.isdigit, (cell[:1] for cell in cells)))


def _named_header(rows: list[Row], width: int) -> tuple[int, list[str]] | None:
    """The last row above the data that names both ends, and the index of the row after it."""
    found = None
    for i, (_, cells) in enumerate(rows[:50]):
        ends = columns.named_ends(cells)
        if not any(map(is_number, cells)):
            if ends and not _is_faulty_arc(cells, rows[i + 1 :]):
                found = i + 1, cells
        elif _filled_width(cells) >= width:
            # A row with numbers is the first arc, even if its nodes are named "source" and
            # "target". Only a row such as from,to,2025,2026 is a header that names costs by years.
            below = rows[i + 1 :]
            is_header = ends and cells[ends[0]].casefold() in ("from", "tail") and below
            if is_header and not found and not _recurs(cells, below):
                return i + 1, cells
            return found
    return found


def _first_arc(rows: list[Row], width: int) -> tuple[int, list[str] | None]:
    """The index of the first arc, and the row above it if that is a header."""
    if rows[0][1][:width] == ["", *map(str, range(width - 1))]:
        return 1, [""] + [f"column {i}" for i in range(2, width + 1)]  # as pandas numbers them
    full = (i for i, (_, cells) in enumerate(rows) if _filled_width(cells) >= width)
    start = next((i for i in full if _has_values(rows[i][1])), 0)
    # A faulty first arc must be reported, not taken for a title or a header.
    start = next((i for i in range(start) if _is_faulty_arc(rows[i][1], rows[start:])), start)
    for above in range(start - 1, max(start - 3, -1), -1):
        cells = rows[above][1]
        is_full = sum(map(bool, cells)) >= min(width, max(2, width - 1))
        if is_full and not all(map(is_number, cells[:2])):
            return above + 1, cells
    return start, None


def _has_values(cells: list[str]) -> bool:
    return any(is_number(cell) or is_line(cell) for cell in cells)


def _is_faulty_arc(cells: list[str], below: list[Row]) -> bool:
    """Whether a row above the first sound arc is an arc too: it has a node of the rows below, and
    its other cells are not names of columns."""
    width = _filled_width(cells)
    if width < 2 or not _recurs(cells, below):
        return False
    if width == 2:
        return not "".join(cells).isdigit()  # two numbers may count the nodes and arcs
    if any(map(columns.names_a_cost, cells[2:])):
        return False
    names = [cell[:1].isalpha() and cell.casefold() not in NO_VALUE for cell in cells[2:width]]
    return not all(names) or (len(names) == 1 and not columns.named_ends(cells))


def _recurs(cells: list[str], below: list[Row]) -> bool:
    """Whether one of the row's first two cells is a node in a row below."""
    return any(cell and cell in row[:2] for cell in cells[:2] for _, row in below if row != cells)


def _commented_header(remarks: list[list[str]], width: int) -> list[str] | None:
    """A header such as `# from to time`, as NumPy writes one."""
    for cells in reversed(remarks):
        names = [_COMMENT.sub("", cells[0], count=1), *cells[1:]]
        known = columns.named_ends(names) or columns.coordinate_columns(names)
        if known and _filled_width(names) == width and not any(map(is_number, names)):
            return names
    return None


def _is_remark(cells: list[str]) -> bool:
    """A comment, a rule or a code fence. `#7,#8,1` is an arc, and `#,from,to` is a header."""
    first = cells[0].strip()
    if comment := _COMMENT.match(first):
        if first == "#" and _filled_width(cells) > 2:
            return any(map(is_number, cells))
        return bool(comment[2]) or comment[0] == first or not any(map(is_number, cells[2:]))
    filled = [cell.strip() for cell in cells if cell.strip()]
    return all(len(cell) < 300 and _RULE.fullmatch(cell) for cell in filled)


def _usual_width(rows: list[Row]) -> int:
    numeric = [cells for _, cells in rows if any(map(is_number, cells[2:]))]
    widths = Counter(map(_filled_width, numeric or [cells for _, cells in rows]))
    return max(widths, key=lambda width: (widths[width], width))


def _filled_width(cells: list[str]) -> int:
    width = len(cells)
    while width and not cells[width - 1].strip():
        width -= 1
    return width


def _wrong_width(cells: list[str], width: int, spaced: bool) -> str:
    found = _filled_width(cells)
    advice = "Fill in what is missing"
    if found > width:
        advice = f"Name every column, and quote a value with a {'space' if spaced else 'separator'}"
    return f"found {counted(found, 'value')} where the table has {width} columns. {advice}"
