"""Reads the names of a class: one on each line, or a table as course platforms export it."""

import csv
from dataclasses import dataclass

from tmda import limits
from tmda.errors import InputError
from tmda.formats.common.archives import is_zip
from tmda.formats.common.errors import listed, quoted
from tmda.formats.common.files import File, Upload, load
from tmda.formats.tables.text import as_utf8
from tmda.teaching.exercises.answer_file import LONGEST_NAME
from tmda.teaching.exercises.sets import name_key

# The columns that make up a name, in order of preference.
_NAME_COLUMNS = (
    ("first name", "last name"),
    ("first name", "surname"),
    ("firstname", "lastname"),
    ("full name",),
    ("student name",),
    ("name",),
    ("student",),
)
# Rows of a Canvas gradebook that are not students.
_NOT_STUDENTS = ("points possible", "student, test")
_LARGEST_MB = 5


@dataclass(frozen=True)
class ClassList:
    names: list[str]
    # Each of these is on the list more than once, and in `names` once.
    namesakes: list[str]

    @property
    def note(self) -> str:
        return f"Namesakes get the same variant: {listed(self.namesakes)}." * bool(self.namesakes)


def read_class_list(file: File) -> ClassList:
    upload = load(file)
    if is_zip(upload) or len(upload.data) > _LARGEST_MB * 2**20:
        raise InputError(
            f"{upload.name} is not a list of names. Save it as CSV, or as text with one name on "
            "each line."
        )
    names: dict[str, str] = {}
    namesakes = {}
    for name in (" ".join(name.split()) for name in _names_in(upload)):
        if len(name) > LONGEST_NAME:
            raise InputError(f"{quoted(name)} is too long for a name, in {upload.name}.")
        if (key := name_key(name)) in names:
            namesakes[key] = name
        elif key and key not in _NOT_STUDENTS:
            names[key] = name
    if not 1 <= len(names) <= limits.CLASS_SIZE:
        raise InputError(
            f"{upload.name} has {len(names):,} names. A class list has 1 to {limits.CLASS_SIZE}."
        )
    return ClassList(list(names.values()), list(namesakes.values()))


def _names_in(file: Upload) -> list[str]:
    lines = as_utf8(file, None)[0].data.decode(errors="replace").strip().split("\n")
    separator = max(",;\t", key=lines[0].count)
    try:
        header, *rows = csv.reader(lines, delimiter=separator)
    except csv.Error:
        raise InputError(f"{file.name} cannot be read as a list of names.") from None
    titles = [name_key(title.replace("_", " ")) for title in header]
    for wanted in _NAME_COLUMNS:
        if set(wanted) <= set(titles):
            if len(header) == 1:
                return [separator.join(row) for row in rows]
            columns = [titles.index(title) for title in wanted]
            return [" ".join(row[i] for i in columns if i < len(row)) for row in rows]
    # "Lovelace, Ada" is one name. More cells than that, or an address, mean a table.
    if len(header) > 2 or "@" in lines[0]:
        raise InputError(
            f"{file.name} is a table, and it is unclear which column has the names. Call that "
            "column Name in the first line."
        )
    return [", ".join(map(str.strip, row)) for row in (header, *rows)]
