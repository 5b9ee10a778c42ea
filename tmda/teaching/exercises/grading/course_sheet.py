"""A course platform's own sheet of marks: Moodle's grading worksheet, or Canvas's gradebook export.

Marks are put into the sheet's text, so that everything else stays as the platform wrote it.
docs/grading.md names the importers that this follows.
"""

import codecs
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from tmda.errors import InputError
from tmda.formats.common.archives import is_zip
from tmda.formats.common.errors import AmbiguityError
from tmda.formats.common.files import File, Upload, load
from tmda.formats.common.spreadsheets import without_spreadsheet_guard
from tmda.formats.tables.text import find_encoding
from tmda.teaching.exercises.grading.platforms import CANVAS, MOODLE
from tmda.teaching.exercises.students import Student
from tmda.wording import listed, quoted

LARGEST_MB = 5
_NUMBER = re.compile(r"[0-9]{1,9}([.,][0-9]{1,9}){0,3}")
# "Participant 17", in the language of the teacher's Moodle.
_PARTICIPANT = re.compile(r"(?P<word>[^0-9]{2,50})(?P<id>[0-9]+)")
_CANVAS_ASSIGNMENT = re.compile(r"(?P<title>.*) \((?P<id>[0-9]+)\)", re.DOTALL)
_CANVAS_IDS = ("SIS User ID", "SIS Login ID", "Integration ID")


@dataclass(frozen=True)
class Cell:
    text: str
    # Where it stands in the sheet's text, with its quotation marks.
    start: int
    end: int


@dataclass(frozen=True)
class SheetRow:
    student: Student
    account_id: str
    mark: Cell
    # Moodle's other cells before the mark, such as "Participant 17" and the student's group.
    details: tuple[str, ...] = ()

    @property
    def is_exempt(self) -> bool:
        """Canvas's words for an excused student, and for one who was not given the assignment."""
        return self.mark.text.upper() in ("EX", "N/A")


@dataclass(frozen=True)
class CourseSheet:
    name: str
    platform: str
    text: str
    separator: str
    # The title of the column for the marks, and the most that it takes, as the sheet writes them.
    column: str
    maximum: str
    rows: list[SheetRow]

    def mark_text(self, share: Fraction) -> str:
        """Both platforms show two decimal places. The decimal mark is that of the maximum."""
        maximum = _number(self.maximum)
        hundredths = min(int(100 * share * maximum + Fraction(1, 2)), int(100 * maximum))
        mark = "," if re.search(r",[0-9]+$", self.maximum) else "."
        return f"{hundredths // 100}{mark}{hundredths % 100:02}"

    def name_of(self, row: SheetRow) -> str:
        """The student's name. A namesake's comes with an id or an address that the sheet has."""
        name = row.student.name
        if sum(other.student.name == name for other in self.rows) == 1:
            return name
        ids = (text for text in row.student.other_ids if len(text.split()) == 1)
        return f"{name} ({next(ids, f'id {row.account_id}')})"

    def filled(self, marks: Mapping[SheetRow, str]) -> bytes:
        pieces, done = [], 0
        for row in self.rows:
            if mark := marks.get(row):
                pieces.append(self.text[done : row.mark.start])
                pieces.append(f'"{mark}"' if self.separator in mark else mark)
                done = row.mark.end
        return "".join([*pieces, self.text[done:]]).encode()


def read_course_sheet(file: File, assignment: str = "") -> CourseSheet:
    """Raises AmbiguityError if `assignment` must choose among the columns of Canvas."""
    upload = load(file)
    if is_zip(upload) or len(upload.data) > LARGEST_MB * 2**20:
        raise _unknown(upload.name)
    text = _decoded(upload)
    separator = max(",;\t", key=re.split("[\r\n]", text, maxsplit=1)[0].count)
    table = _cells(text, separator)
    if len(table) < 2:
        raise _unknown(upload.name)
    titles = [cell.text for cell in table[0]]
    if short := next((row for row in table if len(row) < len(titles)), None):
        line = text.count("\n", 0, short[0].start) + 1
        raise InputError(
            f"{upload.name}, line {line}: the row has fewer cells than the first line has titles. "
            "Download the sheet again."
        )
    if titles[:2] == ["Student", "ID"] or titles[:3] == ["LastName", "FirstName", "ID"]:
        platform, (column, maximum, rows) = CANVAS, _read_canvas(upload.name, table, assignment)
    else:
        platform, (column, maximum, rows) = MOODLE, _read_moodle(upload.name, table)
    if not _NUMBER.fullmatch(maximum) or not _number(maximum):
        raise InputError(
            f"{quoted(titles[column])} in {upload.name} has no points to give. Set its "
            f"maximum in {platform}, and download the sheet again."
        )
    return CourseSheet(upload.name, platform, text, separator, titles[column], maximum, rows)


def _read_canvas(
    file: str, table: list[list[Cell]], wanted: str
) -> tuple[int, str, list[SheetRow]]:
    titles = [cell.text for cell in table[0]]
    points = next((row for row in table if "Points Possible" in row[0].text), None)
    if points is None:
        raise InputError(f"{file} has lost its row “Points Possible”. Export the gradebook again.")
    column = _assignment_column(file, titles, points, wanted)
    id_column = titles.index("ID")
    rows = []
    for cells in table[1:]:
        if cells[id_column].text:
            # Canvas writes a name that starts with = as a formula that gives that text.
            names = [re.sub(r'^="(.*)"$', r"\1", cell.text) for cell in cells[:id_column]]
            ids = tuple(cells[i].text for i, title in enumerate(titles) if title in _CANVAS_IDS)
            student = Student(", ".join(names), other_ids=ids)
            rows.append(SheetRow(student, cells[id_column].text, cells[column]))
    return column, points[column].text, rows


def _assignment_column(file: str, titles: list[str], points: list[Cell], wanted: str) -> int:
    """An assignment's title ends in its id, and so may a total's, but a total has no maximum."""
    found = {
        i: parts
        for i, title in enumerate(titles)
        if (parts := _CANVAS_ASSIGNMENT.fullmatch(title))
        and not re.search(r"[^\d.,]", points[i].text)
    }
    if not found:
        raise InputError(f"{file} has no assignment. Publish it in Canvas, and export again.")
    fitting = [
        i
        for i, parts in found.items()
        if wanted.casefold() in ("", titles[i].casefold(), parts["title"].casefold(), parts["id"])
    ]
    if not fitting:
        choices = listed([titles[i] for i in found])
        raise InputError(f"{file} has no assignment {quoted(wanted)}. Choose from {choices}.")
    if len(fitting) > 1:
        question = f"{file}: which assignment are the marks for?"
        raise AmbiguityError(question, "assignment", [titles[i] for i in fitting])
    return fitting[0]


def _read_moodle(file: str, table: list[list[Cell]]) -> tuple[int, str, list[SheetRow]]:
    """Moodle's titles are in the teacher's language, so the columns are told by their cells."""
    body = table[1:]
    participants = [found for row in body if (found := _PARTICIPANT.fullmatch(row[0].text))]
    if len(participants) < len(body) or len({found["word"] for found in participants}) > 1:
        raise _unknown(file)
    column = _moodle_grade_column(
        file, [[cell.text for cell in row] for row in body], len(table[0])
    )
    # With anonymous submissions, the status takes the place of the name.
    has_names = column > 2 and table[0][1].text.casefold() not in ("status", "statut", "estado")
    # Between the name and the mark, whatever only one student has can serve as an id.
    bearers = Counter(text for row in body for text in {cell.text for cell in row[2:column]})
    rows = []
    for cells, participant in zip(body, participants, strict=True):
        details = [cell.text for cell in cells[2:column]]
        name = without_spreadsheet_guard(cells[1 if has_names else 0].text)
        student = Student(name, other_ids=tuple(text for text in details if bearers[text] == 1))
        rows.append(SheetRow(student, participant["id"], cells[column], (cells[0].text, *details)))
    return column, body[0][column + 1].text, rows


def _moodle_grade_column(file: str, body: list[list[str]], width: int) -> int:
    """The grade is a number or empty. Next come the maximum, the same for all, and then words."""
    for column in reversed(range(2, width - 2)):
        grades, maxima, following = ({row[column + i] for row in body} for i in range(3))
        if (
            all(_NUMBER.fullmatch(text) for text in (grades - {""}) | maxima)
            and len(maxima) == 1
            and all(text and not _NUMBER.fullmatch(text) for text in following)
        ):
            return column
    raise InputError(
        f"{file} has no columns for a grade and its maximum. In Moodle, grade the assignment with "
        "points, not on a scale, and download the grading worksheet again."
    )


def _decoded(file: Upload) -> str:
    """Both platforms write UTF-8 and expect it back, though a spreadsheet may have changed it."""
    encoding, _ = find_encoding(file.name, file.data)
    try:
        return file.data.decode(encoding.removesuffix("-sig"))  # which keeps a byte order mark
    except UnicodeDecodeError:
        raise _unknown(file.name) from None


def _cells(text: str, separator: str) -> list[list[Cell]]:
    """The rows that are not blank. The csv module cannot say where a cell stands."""
    cell = re.compile(
        rf'(?P<cell>"(?P<quoted>(?:[^"]|"")*+)"|[^{separator}\r\n]*)(?P<end>{separator}|[\r\n]+|\Z)'
    )
    rows: list[list[Cell]] = [[]]
    start = int(text.startswith(codecs.BOM_UTF8.decode()))
    for found in cell.finditer(text, start):
        content = found["cell"] if found["quoted"] is None else found["quoted"].replace('""', '"')
        rows[-1].append(Cell(content.strip(), *found.span("cell")))
        if found["end"] != separator:
            rows.append([])
    return [row for row in rows if any(cell.text for cell in row)]


def _number(text: str) -> Fraction:
    """As Canvas reads one: the last point or comma is the decimal mark."""
    return Fraction(re.sub(r"[.,](?=.*[.,])", "", text).replace(",", "."))


def _unknown(file: str) -> InputError:
    return InputError(
        f"{file} is neither Moodle's grading worksheet nor Canvas's gradebook export. Give the CSV "
        "file as you downloaded it: from the assignment's “Download grading worksheet” in Moodle, "
        "or from “Export” under Grades in Canvas."
    )
