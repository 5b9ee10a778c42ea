"""The one way to write an output: whole or not at all, and never over an input."""

import io
import os
import re
import secrets
import shutil
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from itertools import combinations, count, product
from pathlib import Path
from typing import IO, Any

from tmda.errors import InputError

# None and "-" stand for standard output.
Output = str | os.PathLike[str] | None

_TEXT: dict[str, Any] = {"encoding": "utf-8", "newline": ""}
_UNFINISHED = re.compile(r"\..+\.[0-9a-f]{8}\.part")


class LockedFileError(InputError):
    """The file could not be replaced. What was written is whole, and is in `kept`."""

    def __init__(self, message: str, kept: Path) -> None:
        super().__init__(message)
        self.kept = kept


def check_outputs(outputs: Sequence[str], inputs: Sequence[str] = ()) -> None:
    """Refuse, before the work starts, a file that cannot be written or must not be."""
    files = [name for name in outputs if _file_of(name)]
    for name, other in product(files, inputs):
        if _are_one_file(name, other):
            raise InputError(f"The output {name} is also an input. Choose another name.")
    for name, other in combinations(files, 2):
        if _are_one_file(name, other):
            raise InputError(f"Two outputs would both be {name}. Give them different names.")
    for name in files:
        with _naming_the_cause(name), _unfinished_file(name) as probe:
            probe.touch()


@contextmanager
def open_output(path: Output, mode: str = "w") -> Iterator[IO[Any]]:
    """A file that takes the place of `path` only if the block succeeds.

    Mode "w" writes UTF-8 text with line ends as given, and "wb" writes bytes.

    Raises:
        LockedFileError: if `path` cannot be replaced, as on Windows while Excel has it open.
    """
    text = {} if "b" in mode else _TEXT
    with _naming_the_cause(path):
        if path is None or path == "-":
            if isinstance(sys.stdout, io.TextIOWrapper):
                sys.stdout.reconfigure(encoding="utf-8")  # a pipe on Windows cannot take every name
            with _flushed(sys.stdout if text else sys.stdout.buffer) as stream:
                yield stream
        elif target := _file_of(path):
            with _unfinished_file(path) as unfinished:
                with open(unfinished, mode.replace("w", "x"), **text) as stream:
                    yield stream
                    stream.flush()
                    os.fsync(stream.fileno())
                _put_in_place(unfinished, target)
        else:
            with open(path, mode, **text) as stream:
                yield stream


def write_output(path: Output, content: bytes) -> None:
    with open_output(path, "wb") as stream:
        stream.write(content)


@contextmanager
def growing_output(
    path: Output, end: str, note: Callable[[str], None]
) -> Iterator[Callable[[str], None]]:
    """An output that grows by whole pieces, so that a program that dies keeps what it finished.

    The function that is yielded adds a piece. An old file stays until the first piece is whole. On
    a full disk, what was written of a later piece is taken back. `end` comes after the last piece.
    """
    stream: IO[str] | None = None

    def add(piece: str) -> None:
        nonlocal stream
        if stream:
            _add_whole(stream, piece, end)
        elif file := _file_of(path):
            try:
                write_output(path, piece.encode())
            except LockedFileError as error:
                note(str(error))
                file = error.kept
            stream = stack.enter_context(_flushed(stack.enter_context(file.open("a", **_TEXT))))
        else:
            stream = stack.enter_context(open_output(path))
            _add_whole(stream, piece, end="")

    with _naming_the_cause(path), ExitStack() as stack:
        try:
            yield _naming_the_cause(path)(add)
        finally:
            if stream:
                stream.write(end)


def is_unfinished(name: str) -> bool:
    """Whether a file has the name that an output has until it is whole. A kill leaves one."""
    return _UNFINISHED.fullmatch(name) is not None


def _file_of(path: Output) -> Path | None:
    """None for standard output, a pipe or a device, which must not be replaced."""
    if path is None or path == "-":
        return None
    if os.path.isdir(path):
        raise InputError(f"Cannot write {path}: it is a folder. Give the name of a file.")
    if os.path.exists(path) and not os.path.isfile(path):
        return None
    return Path(os.path.realpath(path))


def _are_one_file(name: str, other: str) -> bool:
    if os.path.exists(name) and os.path.exists(other):
        return os.path.samefile(name, other)
    return os.path.realpath(name) == os.path.realpath(other)


@contextmanager
def _naming_the_cause(path: Output) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:  # the reader has had enough, as `head` soon has
        raise
    except OSError as error:
        name = "to standard output" if path in (None, "-") else path
        cause = error.strerror or error
        raise InputError(f"Cannot write {name}: {cause}. Choose another place.") from None


@contextmanager
def _unfinished_file(path: str | os.PathLike[str]) -> Iterator[Path]:
    # Replacing a file asks only the folder's permission, so the file's own is checked here.
    if os.path.exists(path) and not os.access(path, os.W_OK):
        raise InputError(f"{path} is read-only. Make it writable, or choose another name.")
    target = Path(os.path.realpath(path))
    unfinished = target.with_name(f".{target.name[:50]}.{secrets.token_hex(4)}.part")
    try:
        yield unfinished
    finally:
        unfinished.unlink(missing_ok=True)


def _put_in_place(finished: Path, target: Path) -> None:
    if target.exists():
        shutil.copymode(target, finished)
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


@contextmanager
def _flushed(stream: IO[Any]) -> Iterator[IO[Any]]:
    try:
        yield stream
        stream.flush()
    except OSError:
        _discard_the_rest(stream)
        raise


def _discard_the_rest(stream: IO[Any]) -> None:
    """Python would try again to write what is in the buffer, when the stream closes."""
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


def _add_whole(stream: IO[str], piece: str, end: str) -> None:
    size = stream.seek(0, os.SEEK_END) if stream.seekable() else None
    try:
        stream.write(piece)
        stream.flush()
    except OSError:
        if size is not None:
            with suppress(OSError):  # a device cannot be cut
                os.ftruncate(stream.fileno(), size)
                os.lseek(stream.fileno(), size, os.SEEK_SET)
                os.write(stream.fileno(), end.encode())
        _discard_the_rest(stream)
        raise
