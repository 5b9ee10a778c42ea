"""Writing files safely: whole or not at all, and with no text that a spreadsheet would run."""

import os
import re
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import IO, Any

from tmda.errors import InputError

# The start of a formula, or of what a CSV reader takes for a comment.
_FORMULA = re.compile(r"'*(\s*[=+\-@]|[\t\r]|(#+|%+|//)(\s|$))")
_SIGNED_NUMBER = re.compile(r"-\d+(\.\d+)?")


class LockedFileError(InputError):
    """The file could not be replaced. What was written is whole, and is in `kept`."""

    def __init__(self, message: str, kept: Path) -> None:
        super().__init__(message, kept)
        self.kept = kept

    def __str__(self) -> str:
        return self.args[0]


@contextmanager
def atomic_write(path: str | os.PathLike[str], mode: str = "w") -> Iterator[IO[Any]]:
    """A file that takes the place of `path` only if the block succeeds.

    Mode "w" writes UTF-8 text with line ends as given, and "wb" writes bytes.

    Raises:
        LockedFileError: if `path` cannot be replaced, as on Windows while Excel has it open.
    """
    text: dict[str, Any] = {} if "b" in mode else {"encoding": "utf-8", "newline": ""}
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            # A pipe or a device, such as /dev/stdout, must not be replaced.
            with open(path, mode, **text) as stream:
                yield stream
            return
        target = Path(os.path.realpath(path))
        partial = target.with_name(f".{target.name[:50]}.{secrets.token_hex(4)}.part")
        try:
            with open(partial, mode.replace("w", "x"), **text) as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, partial)
            _put_in_place(partial, target)
        finally:
            partial.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(
            f"Cannot write {path}: {error.strerror or error}. Choose another place."
        ) from None


def _put_in_place(finished: Path, target: Path) -> None:
    try:
        finished.replace(target)
    except OSError as error:
        names = (target.with_stem(f"{target.stem}-{copy}") for copy in count(2))
        kept = finished.rename(next(name for name in names if not os.path.lexists(name)))
        raise LockedFileError(
            f"{target.name} cannot be replaced ({error.strerror or error}). Another program may "
            f"have it open. The output was saved as {kept} instead.",
            kept,
        ) from None


def spreadsheet_safe(text: str) -> str:
    """The text, after an apostrophe if a spreadsheet would take it for a formula."""
    return f"'{text}" if _FORMULA.match(text) and not _SIGNED_NUMBER.fullmatch(text) else text


def without_spreadsheet_guard(text: str) -> str:
    """The inverse of `spreadsheet_safe`."""
    return text[1:] if text.startswith("'") and spreadsheet_safe(text[1:]) == text else text


def csv_cell(text: str) -> str:
    """A user's text as one safe cell. Other separators are quoted too: spreadsheets guess."""
    text = spreadsheet_safe(text)
    return '"' + text.replace('"', '""') + '"' if re.search(r'[",;|\t\r\n]', text) else text


def printable(text: str) -> str:
    """A user's text without characters that would break a line or steer a terminal."""
    return text if text.isprintable() else repr(text)[1:-1]
