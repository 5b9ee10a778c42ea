"""Excel workbooks (.xlsx)."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from tmda import limits
from tmda.errors import InputError
from tmda.formats.common.archives import open_zip
from tmda.formats.common.errors import AmbiguityError, UnfitChoiceError, refusing
from tmda.formats.common.files import Upload, check_unpacked_size
from tmda.formats.sources.rows import Row, read_rows
from tmda.formats.tables import columns
from tmda.formats.tables.cells import check_empty_cells
from tmda.formats.tables.numerals import NumberSource, is_ambiguous
from tmda.formats.tables.table import Table
from tmda.wording import listed, quoted

_EXCEL_ROWS = 2**20


def is_workbook(file: Upload) -> bool:
    """Whether a zip is a workbook, and not a bundle of files."""
    with open_zip(file) as archive:
        names = archive.namelist()
    if "content.xml" in names and "mimetype" in names:
        raise InputError(f"{file.name} is an OpenDocument file. Save the table as .xlsx or CSV.")
    return any(name.startswith("xl/") for name in names)


def read_workbook(file: Upload, wanted: str | None) -> Table:
    """The sheet with that name, or else the one that holds arcs."""
    with _sheets(file) as sheets:
        likely = _sheets_with_arcs(sheets) if wanted is None and len(sheets) > 1 else []
        title = chosen_sheet(file.name, "sheet", wanted, list(sheets), likely)
        name = file.name if len(sheets) == 1 else f"{file.name} (sheet {quoted(title)})"
        table = read_rows(name, "a workbook", _rows(sheets[title]), NumberSource.WORKBOOK)
    return replace(table, sheets=list(sheets))


def sheet_rows(file: Upload, last: int) -> list[list[Row]]:
    """The rows of each visible sheet up to line `last`, for a table that is no graph."""
    with _sheets(file) as sheets:
        visible = (sheet for sheet in sheets.values() if sheet.sheet_state == "visible")
        return [list(_rows(sheet, last)) for sheet in visible]


@contextmanager
def _sheets(file: Upload) -> Iterator[dict[str, Any]]:
    with open_zip(file) as archive:
        parts = archive.infolist()
    # zipfile never yields more than a part's stated size, so the sizes can be trusted.
    check_unpacked_size(file.name, len(file.data), sum(part.file_size for part in parts))
    import openpyxl  # slow to import; it guards against XML entities through defusedxml

    advice = "Save it again, as .xlsx or CSV."
    with refusing(f"{file.name} is damaged, or is not an .xlsx workbook. {advice}"):
        book = openpyxl.load_workbook(io.BytesIO(file.data), read_only=True, data_only=True)
        yield {sheet.title: sheet for sheet in book.worksheets}


def chosen_sheet(
    file: str, noun: str, wanted: str | None, names: list[str], likely: list[str]
) -> str:
    """The one that the user has named, or else the only one that is `likely`."""
    if wanted is None:
        if len(likely := likely or names) > 1:
            raise AmbiguityError(f"{file}: which {noun} holds the arcs?", "sheet", likely)
        return likely[0]
    if found := next((name for name in names if name.casefold() == wanted.casefold()), None):
        return found
    message = f"{file} has no {noun} {quoted(wanted)}. Choose from {listed(names)}."
    raise UnfitChoiceError(message, ("sheet", wanted))


def _sheets_with_arcs(sheets: dict[str, Any]) -> list[str]:
    """The sheets that hold a table, less those that are plainly notes or lists of nodes."""
    found = {}
    for title, sheet in sheets.items():
        top = [cells for _, cells in _rows(sheet, last=50) if sum(map(bool, cells)) > 1]
        if top and sheet.sheet_state == "visible":
            found[title] = top
    headed = [title for title, top in found.items() if any(map(columns.named_ends, top))]
    wide = [title for title, top in found.items() if max(map(len, top)) > 2]
    others = [title for title in wide if not any(map(columns.coordinate_columns, found[title]))]
    return [title for title in found if not headed or title in headed or title in others]


def _rows(sheet: Any, last: int = _EXCEL_ROWS) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs state a wrong size
    empty = 0
    for line, cells in enumerate(sheet.iter_rows(max_row=last), 1):
        texts = [_text(cell) for cell in cells[: limits.COLUMNS + 1]]
        empty += texts.count("")
        check_empty_cells(f"The sheet {quoted(sheet.title)}", empty)
        if "".join(texts).strip():
            yield line, texts


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, float):
        # Excel shows 15 digits, and what lies beyond them is noise from its arithmetic.
        value = int(value) if value.is_integer() else f"{value:.15g}"
        if is_ambiguous(str(value)):
            return f"{value}0"  # 1.2340 cannot be taken for a thousand, as 1.234 can
    if type(value) is int and re.fullmatch("00+", cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))  # 7 shown as 007
    return "" if value is None else str(value)
