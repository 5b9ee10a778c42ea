"""The files that a class handed in, and who handed in each.

The layouts are those of "Download all submissions" in Moodle (mod/assign/classes/downloader.php)
and of "Download Submissions" in Canvas (lib/content_zipper.rb).
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from tmda import limits
from tmda.errors import InputError
from tmda.formats.common.archives import is_zip, zip_members
from tmda.formats.common.files import File, Upload, load
from tmda.formats.common.output import printable

# Each matches the start of a name. What follows is the student's to choose.
# "Ada Lovelace_123_assignsubmission_file", as a folder or before the file's own name.
_MOODLE = re.compile(r"(?P<name>[^_]*)_(?P<id>[0-9]+)_assignsubmission_[a-z]+")
# "lovelaceada_123_456_answers.json", where 456 is the file's id. A late one has "_LATE" before 123.
_CANVAS = re.compile(r"(?P<name>[^\WA-Z]*?)(_LATE)?_(?P<id>[0-9]+)_[0-9]+(?=_.)")
# "anon_qX3fZ_456_answers.json", with anonymous grading.
_CANVAS_ANONYMOUS = re.compile(r"(?P<name>)(LATE_)?anon_(?P<id>[A-Za-z0-9]+)_[0-9]+(?=_.)")


@dataclass(frozen=True)
class Account:
    """A student as the course platform names them."""

    name: str
    id: str
    # The start of their file's name. The platform gives a file named like this back to them.
    prefix: str


@dataclass(frozen=True)
class Origin:
    """Files of different origins are never taken for one student's."""

    folder: str
    account_id: str


def who_sent(path: str) -> tuple[Origin, Account | None]:
    *folders, _ = parts = re.split(r"[/\\]", path)
    zips = [depth for depth, folder in enumerate(folders) if folder.lower().endswith(".zip")]
    # From the outside in, since a student can name their own files and folders after anyone.
    for depth, part in enumerate(parts):
        found = _MOODLE.match(part)
        # A teacher's own folder or zip, such as algo_2026_1_homework.zip, only looks like Canvas's.
        if not found and depth in (*zips[1:], len(folders)):
            found = _CANVAS_ANONYMOUS.match(part) or _CANVAS.match(part)
        if found:
            account = Account(found["name"], found["id"], found[0])
            return Origin("/".join(folders[:depth]), account.id), account
    return Origin("/".join(folders), ""), None


def unpacked(file: File) -> Iterator[Upload | str]:
    """The file, or each one in a zip, named by its whole path. A string says why one is missing."""
    name = file.name if isinstance(file, Upload) else str(file)
    try:
        # Two deep, since a student may have zipped their own file.
        yield from _members(Upload(name, load(file).data), depth=2)
    except InputError as error:
        yield printable(str(error))


def _members(file: Upload, depth: int) -> Iterator[Upload | str]:
    if not (depth and is_zip(file)) or _is_document(file):
        yield file
        return
    try:
        members = zip_members(file, largest=limits.ANSWER_FILE_KB * 1024)
    except InputError as error:
        yield printable(str(error))
        return
    if not members.files and not members.problems:
        yield printable(f"{file.name} has no files in it.")
    yield from (printable(f"{file.name}/{problem}") for problem in members.problems.values())
    for member in members.files:
        yield from _members(Upload(f"{file.name}/{member.name}", member.data), depth - 1)


def _is_document(file: Upload) -> bool:
    """Office documents are zips too, and their parts would each be reported."""
    return file.suffix in (".docx", ".xlsx", ".pptx", ".odt", ".ods", ".pages")
