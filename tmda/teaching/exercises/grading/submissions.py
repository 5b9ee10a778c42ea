"""The files that a class handed in, out of their zips."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from tmda import limits
from tmda.errors import InputError
from tmda.formats.common.archives import is_hidden, is_zip, open_zip, zip_members
from tmda.formats.common.files import File, Upload, load
from tmda.teaching.exercises.answer_file import FORMAT, read_answers
from tmda.teaching.exercises.attempt import Attempt
from tmda.wording import printable

START_BYTES = 1_000


@dataclass(frozen=True, eq=False)
class Submission:
    """One file. It has an `attempt`, or else a `problem` that says why it cannot be graded."""

    # A zip counts as a folder.
    path: str
    attempt: Attempt | None = None
    problem: str = ""
    # The first line of a file that has a problem. A platform's receipt has a name there.
    first_line: str = ""


def read_submissions(files: Iterable[File]) -> Iterator[Submission]:
    """Each of `files` is an answer file, or a zip of them."""
    for file in files:
        path = file.name if isinstance(file, Upload) else str(file)
        try:
            upload = Upload(path, load(file).data)
        except InputError as error:
            yield _failed(path, str(error))
        else:
            # Two deep, since a student may have zipped their own file.
            yield from _Unpacker().read(upload, depth=2)


def is_litter(path: str, data: bytes) -> bool:
    """Whether it is a hidden file such as .DS_Store. An answer file never is, whatever its name."""
    # A student with only one name may have "." as their first name.
    return is_hidden(path.replace(". ", "")) and FORMAT.encode() not in data[:START_BYTES]


class _Unpacker:
    """Counts the files in one zip, together with those in the zips that it holds."""

    def __init__(self) -> None:
        self.count = 0

    def read(self, file: Upload, depth: int) -> Iterator[Submission]:
        if not (depth and is_zip(file)) or _is_document(file):
            yield _read(file)
            return
        try:
            self._count_members(file)
            members = zip_members(file, largest=limits.ANSWER_FILE_KB * 1024, keep_hidden=True)
        except InputError as error:
            yield _failed(file.name, str(error))
            return
        files = [member for member in members.files if not is_litter(member.name, member.data)]
        problems = {name: why for name, why in members.problems.items() if not is_litter(name, b"")}
        if not files and not problems:
            yield _failed(file.name, f"{file.name} has no files in it.")
        for name, problem in problems.items():
            yield _failed(f"{file.name}/{name}", f"{file.name}/{problem}")
        for member in files:
            yield from self.read(Upload(f"{file.name}/{member.name}", member.data), depth - 1)

    def _count_members(self, file: Upload) -> None:
        with open_zip(file) as archive:
            count = len(archive.infolist())
        if self.count + count > limits.HANDED_IN_FILES:
            raise InputError(
                f"{file.name} has {count:,} files. The limit is {limits.HANDED_IN_FILES:,} for a "
                "zip and the zips in it. Pack only the answer files."
            )
        self.count += count


def _read(file: Upload) -> Submission:
    try:
        return Submission(file.name, read_answers(Upload(printable(file.name), file.data)))
    except InputError as error:
        start = file.data[:START_BYTES].decode("utf-8-sig", errors="replace")
        return Submission(file.name, None, str(error), start.partition("\n")[0].strip())


def _failed(path: str, problem: str) -> Submission:
    return Submission(path, None, printable(problem))


def _is_document(file: Upload) -> bool:
    """Office documents are zips too, and their parts would each be reported."""
    return file.suffix in (".docx", ".xlsx", ".pptx", ".odt", ".ods", ".pages")
