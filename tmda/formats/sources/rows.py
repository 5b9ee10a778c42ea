"""Rows of cells, from text or a workbook: finding the header and the data among them."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice, zip_longest
from typing import Any

import numpy as np

from tmda.errors import InputError
from tmda.formats.tables import columns
from tmda.formats.tables.cells import NO_VALUE, check_columns, check_empty_cells, columns_of
from tmda.formats.tables.geometry import is_line
from tmda.formats.tables.numerals import NumberSource, is_number
from tmda.formats.tables.table import ONE_ARC_A_ROW, Fault, Table, table_of
from tmda.notes import Note, assumption
from tmda.wording import counted, quoted

# A line number and the cells on that line.
Row = tuple[int, list[str]]

SAMPLE_ROWS = 200
_NUMBERS = re.compile(r"\[?[\d.]+([;,|] ?[\d.]+){1,99}\]?")
_COMMENT = re.compile(r"(#+|%+|//)(\s*)")
_RULE = re.compile(r"[-=:+| ]*[-=]{2}[-=:+| ]{0,200}|```\w*")


@dataclass(frozen=True)
class Layout:
    header: list[str] | None
    first_line: int
    width: int
    notes: list[Note]


def read_rows(
    file: str, format: str, rows: Iterable[Row], notation: NumberSource, separator: str = ""
) -> Table:
    """A table from rows that are not blank. A workbook has no `separator`."""
    spaced = separator == " "  # an empty cell then leaves no trace
    rows = iter(rows)
    sample = list(islice(rows, SAMPLE_ROWS))
    layout = find_layout(file, sample, separator)
    width, notes = layout.width, list(layout.notes)
    lines: list[int] = []
    misshapen: dict[int, str] = {}
    commented: list[int] = []

    def body() -> Iterator[list[str]]:
        padding = 0
        first = (row for row in sample if row[0] >= layout.first_line)
        for line, cells in _without_footer(chain(first, rows), layout, sample, notes):
            if cells[0][:1] in "#%/-=:+|` " and _is_remark(cells):
                if len(cells) >= width and any(map(is_number, cells[2:])):
                    commented.append(line)
                continue
            if len(cells) != width:
                padding += max(0, width - len(cells))
                check_empty_cells(file, padding)
                if spaced or _filled_width(cells) > width:
                    misshapen[len(lines)] = f"{file}, line {line}: {_misfit(cells, width, spaced)}"
            lines.append(line)
            yield cells

    found = columns_of(body(), width)
    if commented:
        rows_left = f"{counted(len(commented), 'row')} marked as a comment"
        notes.append(Note(f"Left out {rows_left}, starting with line {commented[0]}."))
    if len(lines) == len(found[0].texts) > 3 and not columns.named_ends(layout.header or ()):
        nodes = {"", *found[0].texts}  # a table without numbers may have its header as a row
        only_nodes = width > 2 and all(nodes.issuperset(cells.texts[1:]) for cells in found[1:])
        uneven = {*misshapen, *np.flatnonzero(found[-1].rows_with("")).tolist()}
        if (spaced or only_nodes) and 3 * len(uneven) > len(lines):
            raise InputError(f"{file} looks like lists of neighbours. {ONE_ARC_A_ROW}")
    more: dict[str, Any] = {"notation": notation, "faults": [Fault.of(misshapen)], "notes": notes}
    return table_of(file, format, layout.header, found, np.array(lines, np.int32), **more)


def _without_footer(
    rows: Iterable[Row], layout: Layout, sample: list[Row], notes: list[Note]
) -> Iterator[Row]:
    """The rows but for last ones with a single text that names no node, such as a source."""
    held: list[Row] = []
    for row in rows:
        cells = row[1]
        if (len(cells) > 1 and cells[1]) or any(map(str.strip, cells[1:])):
            if held:
                yield from held
                held = []
            yield row
        else:
            held.append(row)
    nodes = {cell.strip() for _, cells in sample if any(cells[1:]) for cell in cells[:2]}
    texts = [cells[0].strip() for _, cells in held]
    # A file that is cut short may end in the first letters of a node.
    is_node = any(is_number(t) or any(node.startswith(t) for node in nodes) for t in texts[-1:])
    if held and layout.width > 2 and nodes.isdisjoint(texts) and not is_node:
        below = f"{counted(len(held), 'row')} below the table, starting with line {held[0][0]}"
        notes.append(assumption(f"Left out {below}: {quoted(texts[0])}."))
    else:
        yield from held


def find_layout(file: str, sample: list[Row], separator: str) -> Layout:
    """Tell the titles, the header and the data apart, from a table's first rows."""
    widest = max((_filled_width(cells) for _, cells in sample), default=0)
    check_columns(file, widest)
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
            notes.append(Note(f"Read lines {rows[top][0]} to {rows[start - 1][0]} as one header."))
    is_alone = len(rows) == 1 and width > 2 and not any(cell[:1].isdigit() for cell in rows[0][1])
    if start == len(rows) or is_alone:
        raise InputError(f"{file} has a header but no arcs. Add one a row below it.")
    first_line = rows[start][0]

    if titles := rows[:top]:
        line, cells = titles[0]
        above = f"{counted(len(titles), 'row')} above the table, starting with line {line}"
        notes.append(Note(f"Left out {above}: {quoted(' '.join(filter(None, cells)))}."))
    if header is None:
        remarks = [cells for line, cells in stripped if line < first_line and _is_remark(cells)]
        header = _commented_header(remarks, width)
    else:
        header = header[: _filled_width(header)]
        arcs = [cells for _, cells in rows[start:] if any(cells[1:])]
        if len(arcs) > 2 and all(_filled_width(cells) == len(header) + 1 for cells in arcs):
            header = _one_name_more(header, arcs, separator, notes)
        width = len(header)
    return Layout(header and header[:width], first_line, width, notes)


def _one_name_more(
    header: list[str], arcs: list[list[str]], separator: str, notes: list[Note]
) -> list[str]:
    """The header of a table whose rows all have one value more than it has names."""
    if all(cells[0] == str(i) for i, cells in enumerate(arcs, 1)):
        return ["", *header]  # R numbers the rows, and gives that column no name
    # Between commas, the further value may as well come from a decimal comma.
    if separator == "," or columns.named_ends(header) or any(map(is_number, header)):
        return header
    statement = f"The header is one name short, so {quoted(header[0])} was taken for two columns."
    notes.append(assumption(statement))
    return [f"{header[0]} 1", f"{header[0]} 2", *header[1:]]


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
        if fills_gaps or (names_all and _is_units_row(header, arc)):
            top, header = top - 1, _joined(above, header)
    while (cells_below := rows[start][1]) is not arc:
        is_arc = _recurs(cells_below, rows[start + 1 :])
        if is_arc or not _goes_on_header(cells_below, header, arc):
            break
        start, header = start + 1, _joined(header, cells_below)
    return top, start, header


def _is_units_row(cells: list[str], first_arc: list[str]) -> bool:
    """Whether the row has a unit, such as km or [s], above the last number of the first arc."""
    above_numbers = [a for a, b in zip(cells, first_arc, strict=False) if b[:1].isdigit()]
    texts = (t[:40] for t in above_numbers[-1:] if t.casefold() not in ("-", "?", *NO_VALUE))
    return any(map(columns.UNIT.fullmatch, texts))


def _goes_on_header(cells: list[str], header: list[str], first_arc: list[str]) -> bool:
    """Whether a row without numbers, right below the header, is a part of it and no arc."""
    ends = columns.named_ends(header) or (0, 1)
    nodes = [cells[end].casefold() if end < len(cells) else "" for end in ends]
    names_no_nodes = all(node in ("", "-", "id", "name", "node", "text") for node in nodes)
    # Units may be written out, in any language, and a row may give types such as float.
    costs = [a for a, b in zip(cells[2:], first_arc[2:], strict=False) if b[:1].isdigit()]
    has_words = bool(costs) and all(len(text) > 2 and text.isalpha() for text in costs)
    are_values = any(text.casefold() in NO_VALUE for text in costs)
    return names_no_nodes or _is_units_row(cells, first_arc) or (has_words and not are_values)


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    """One name for each column. A name that spans columns, as a merged cell does, leads each."""
    width = max(len(upper), len(lower))
    upper, lower = (row + [""] * (width + 1 - len(row)) for row in (upper, lower))
    names, group = [], ""
    for i in range(width):
        spans_next = bool(lower[i] and lower[i + 1]) and upper[i + 1] in ("", upper[i])
        if upper[i] not in ("", group) or not lower[i]:
            group = upper[i] if spans_next else ""
        if columns.end_role(lower[i]) and not columns.end_role(upper[i]):
            names.append(lower[i])
        else:
            names.append(f"{group} {lower[i]}" if group else upper[i] or lower[i])
    return names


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
    return any(is_number(cell) or is_line(cell) or _NUMBERS.fullmatch(cell) for cell in cells)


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


def _misfit(cells: list[str], width: int, spaced: bool) -> str:
    found = _filled_width(cells)
    advice = "Fill in what is missing"
    if found > width:
        advice = f"Name every column, and quote a value with a {'space' if spaced else 'separator'}"
    return f"found {counted(found, 'value')} where the table has {width} columns. {advice}"
