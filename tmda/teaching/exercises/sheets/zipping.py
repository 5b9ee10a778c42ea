"""A file for each student, in one zip."""

import io
import re
import zipfile
from collections.abc import Callable, Iterable, Sequence
from itertools import count

from tmda.teaching.exercises.students import words_of


def file_stem(student: str) -> str:
    """A name as it can stand in a file's name on any system."""
    return "-".join(words_of(student.lower()))[:40] or "student"


def file_each(students: Iterable[str], sheet: Callable[[Sequence[str]], str]) -> bytes:
    """A zip of each student's own variant. `sheet` gives the HTML for some students."""
    return zipped((f"{file_stem(student)}.html", sheet([student])) for student in students)


def zipped(sheets: Iterable[tuple[str, str]]) -> bytes:
    """From paths and HTML. Namesakes are numbered, so that none overwrites another."""
    taken: set[str] = set()
    return zip_of((_free(name, taken), html.encode(errors="replace")) for name, html in sheets)


def _free(name: str, taken: set[str]) -> str:
    stem = re.sub(r'[\x00-\x1f\ud800-\udfff\\:*?"<>|]', "-", name.removesuffix(".html"))
    names = (f"{stem}-{i}.html" if i > 1 else f"{stem}.html" for i in count(1))
    free = next(name for name in names if name.casefold() not in taken)
    taken.add(free.casefold())
    return free


def zip_of(files: Iterable[tuple[str, bytes]]) -> bytes:
    """It holds no dates, so the same files give the same zip."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in files:
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16  # or a web server could not read the unpacked file
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()
