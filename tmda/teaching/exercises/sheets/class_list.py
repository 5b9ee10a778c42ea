"""Reads a class: a name on each line, or a table as registrars and course platforms export it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from tmda import limits
from tmda.errors import InputError
from tmda.formats.common.archives import is_zip
from tmda.formats.common.files import File, Upload, load
from tmda.formats.common.spreadsheets import without_spreadsheet_guard
from tmda.formats.sources.delimited import find_separator, split_rows
from tmda.formats.sources.workbook import is_workbook, sheet_rows
from tmda.formats.tables.text import as_utf8
from tmda.teaching.exercises.answer_file import LONGEST_NAME
from tmda.teaching.exercises.sets import name_key
from tmda.teaching.exercises.sheets.class_columns import Columns, find_columns, known_titles
from tmda.teaching.exercises.students import Student
from tmda.wording import counted, listed, quoted

LARGEST_MB = 5
# Rows of a Canvas gradebook that are not students.
_NOT_STUDENTS = ("points possible", "student, test", "test student")
_TITLE_ROWS = 15  # how far down the header may stand
_MOST_ROWS = 20 * limits.CLASS_SIZE
_SHOWN = 3


@dataclass(frozen=True)
class ClassList:
    students: list[Student]
    # Which columns were read, in a sentence. Empty for a plain list of names.
    columns_read: str = ""
    # What the teacher should check.
    doubts: tuple[str, ...] = ()

    @property
    def ids(self) -> dict[str, str]:
        """The id for each name that gets a variant. A namesake's name there includes the id."""
        bearers = Counter(name_key(student.name) for student in self.students)
        variants: dict[str, tuple[str, str]] = {}
        for student in self.students:
            name = student.name_with_id if bearers[name_key(student.name)] > 1 else student.name
            variants.setdefault(name_key(name), (name, student.id))
        return dict(variants.values())

    @property
    def names(self) -> list[str]:
        return list(self.ids)

    @property
    def understood(self) -> str:
        first = "; ".join(student.name_with_id for student in self.students[:_SHOWN])
        end = "; …" if len(self.students) > _SHOWN else "."
        return f"{counted(len(self.students), 'student')}: {first}{end} {self.columns_read}".strip()


def read_class_list(file: File, name_columns: Sequence[str] = (), id_column: str = "") -> ClassList:
    """Raises AmbiguityError if `name_columns` must say where the names are."""
    upload = load(file)
    rows = class_table(upload)
    columns = find_columns(upload.name, rows, name_columns, id_column)
    found = [_student(row, columns) for row in rows[columns.has_header :]]
    found = [student for student in found if name_key(student.name) not in _NOT_STUDENTS]
    students = _without_repeats(upload.name, [student for student in found if student.name])
    if not 1 <= len(students) <= limits.CLASS_SIZE:
        raise _wrong_size(upload.name, f"{len(students):,}")

    doubts = _doubts(upload.name, rows, columns, found)
    class_list = ClassList(students, _columns_read(rows[0], columns), tuple(doubts))
    for text in (*class_list.ids, *class_list.ids.values()):
        if len(text) > LONGEST_NAME:
            raise InputError(f"{quoted(text)} is too long for a name or an id, in {upload.name}.")
    return class_list


def class_table(file: Upload) -> list[list[str]]:
    """The rows from the header on, all equally long."""
    if len(file.data) > LARGEST_MB * 2**20:
        raise _not_a_list(file)
    try:
        text = None if is_zip(file) and is_workbook(file) else as_utf8(file, None)[0]
    except InputError:
        raise _not_a_list(file) from None  # the table reader's messages speak of graphs
    if text:
        rows = _text_rows(text)
    else:
        sheets = [[cells for _, cells in sheet] for sheet in sheet_rows(file, _MOST_ROWS)]
        rows = max(filter(None, sheets), key=lambda sheet: _header(sheet)[1], default=[])
    if not rows or len(rows) >= _MOST_ROWS:
        raise _wrong_size(file.name, f"at least {_MOST_ROWS:,}" if rows else "0")
    rows = [[" ".join(cell.split()) for cell in row] for row in rows[_header(rows)[0] :]]
    filled = (i + 1 for row in rows for i, cell in enumerate(row[: limits.COLUMNS]) if cell)
    width = max(filled, default=1)
    return [(row + [""] * width)[:width] for row in rows]


def _text_rows(file: Upload) -> list[list[str]]:
    def split(separator: str) -> list[list[str]]:
        return [cells for _, cells in islice(split_rows(file, separator), _MOST_ROWS)]

    separator = find_separator(file, has_costs=False)
    rows = split("," if separator == " " else separator)  # a space only parts a name's words
    if rows and len(rows[_header(rows)[0]]) == 1:
        # One column, in which a later line may be "Byron, Ada".
        return [[", ".join(map(str.strip, row))] for row in split(",")]
    return rows


def _header(rows: list[list[str]]) -> tuple[int, int]:
    """The index of the row with the most known titles, and how many it has."""
    best, most = 0, 0
    for i, row in enumerate(rows[:_TITLE_ROWS]):
        count = known_titles(row)
        # In the middle of a list, one known word is more likely somebody's name.
        next_row = rows[i + 1] if i + 1 < len(rows) else []
        is_below_heading = min(_width(row), _width(next_row)) > _width(rows[0])
        if count > most and (i == 0 or count > 1 or is_below_heading):
            best, most = i, count
    return best, most


def _width(row: list[str]) -> int:
    return sum(map(bool, row))


def _student(row: list[str], columns: Columns) -> Student:
    cells = list(map(without_spreadsheet_guard, row))
    name = (" " if columns.is_sure else ", ").join(filter(None, (cells[i] for i in columns.names)))
    email = "" if columns.email is None else cells[columns.email]
    # Brightspace writes # before an id.
    own_id = "" if columns.id is None else cells[columns.id].removeprefix("#")
    other_ids = tuple(cells[i].removeprefix("#") for i in columns.other_ids)
    return Student(name, own_id or email, email, other_ids)


def _without_repeats(file: str, students: list[Student]) -> list[Student]:
    """A registrar lists a student once for each section that they are in."""
    by_id: dict[str, Student] = {}
    for student in students:
        first = by_id.setdefault(student.id, student)
        if student.id and name_key(first.name) != name_key(student.name):
            raise InputError(
                f"{file} gives the id {quoted(student.id)} to both {quoted(first.name)} and "
                f"{quoted(student.name)}. Correct that, or choose another column with `id_column=`."
            )
    return [student for student in students if not student.id or by_id[student.id] is student]


def _doubts(
    file: str, rows: list[list[str]], columns: Columns, students: list[Student]
) -> Iterator[str]:
    if not columns.is_sure and len(rows[0]) > 1:
        yield (
            f"No title in {file} says where the names are. If they are wrong, choose with "
            "`name_columns=`."
        )
    longer = [", ".join(row) for row in rows if row[-1] and not rows[0][-1]]
    if columns.has_header and longer:
        yield (
            f"A row has more cells than there are titles: {quoted(longer[0])}. If a name has a "
            "comma, put the name in quotation marks."
        )
    if nameless := [student.id for student in students if student.id and not student.name]:
        yield f"Rows without a name are left out: {listed(nameless)}."
    without_id = [student.name for student in students if student.name and not student.id]
    bearers = Counter(map(name_key, without_id))
    if namesakes := {name_key(name): name for name in without_id if bearers[name_key(name)] > 1}:
        yield (
            f"Namesakes without an id get the same variant: {listed(list(namesakes.values()))}. "
            "Add a column of ids to tell them apart."
        )


def _columns_read(first_row: list[str], columns: Columns) -> str:
    def title(i: int) -> str:
        return quoted(first_row[i]) if columns.has_header and first_row[i] else f"column {i + 1}"

    if len(first_row) == 1:
        return ""
    said = [f"Names are from {' and '.join(map(title, columns.names))}"]
    if (ids := columns.email if columns.id is None else columns.id) is not None:
        said.append(f"ids from {title(ids)}")
    if columns.email not in (None, ids):
        said.append(f"e-mail addresses from {title(columns.email)}")
    return f"{', '.join(said)}."


def _not_a_list(file: Upload) -> InputError:
    return InputError(
        f"{file.name} is not a list of names. Save it as CSV or .xlsx, or as text with one name on "
        "each line."
    )


def _wrong_size(file: str, names: str) -> InputError:
    return InputError(f"{file} has {names} names. A class list has 1 to {limits.CLASS_SIZE}.")
