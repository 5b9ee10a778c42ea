"""Writing a file whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import IO, Any

from tmda.errors import InputError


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
