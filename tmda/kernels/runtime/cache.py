"""Keeps compiled kernels on disk, in one file for each kernel, signature and kind of machine.

Numba's own cache does not suit. It misses an edit to a function that a kernel calls. It writes its
index before the code, so a failed write can leave old code under a new source's name. And its test
of a read-only folder can hang on Windows (numba/numba issue 8755).
"""

import contextlib
import hashlib
import sys
import uuid
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import numba
from numba.misc.appdirs import AppDirs

_KERNELS = Path(__file__).parents[1]
_SOURCES = hashlib.sha256(numba.__version__.encode())
for _file in sorted(_KERNELS.rglob("*.py")):
    _SOURCES.update(_file.read_bytes())


def _short_digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]


def _seal(code: bytes) -> bytes:
    """Starts each file. It no longer fits once the code is damaged, or any source has changed."""
    seal = _SOURCES.copy()
    seal.update(code)
    return seal.digest()


@contextlib.contextmanager
def _scratch_file(folder: Path) -> Iterator[Path]:
    # Not from `tempfile`, which on Windows tries name after name in a folder that is read-only.
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{uuid.uuid4().hex[:16]}.tmp"
    try:
        yield path
    finally:
        path.unlink(missing_ok=True)


@cache
def _folder() -> Path | None:
    """The first that can be written to, of the places where Numba would keep its cache."""
    own_name = f"tmda-{_short_digest(str(_KERNELS))}"
    setting = getattr(numba.config, "CACHE_DIR", "")  # NUMBA_CACHE_DIR
    chosen = [Path(setting, own_name)] if setting else []
    of_user = Path(AppDirs("numba", appauthor=False).user_cache_dir, own_name)
    for folder in [*chosen, _KERNELS / "__pycache__", of_user]:
        with contextlib.suppress(OSError), _scratch_file(folder) as probe:
            probe.touch()
            return folder
    return None


def file_name(kernel: str, *variant: object) -> str:
    return f"{kernel}-{_short_digest(repr((sys.implementation.cache_tag, variant)))}.kernel"


def read(name: str) -> bytes | None:
    """What `write` stored, if it is whole and was compiled from today's sources."""
    if folder := _folder():
        with contextlib.suppress(OSError):
            stored = (folder / name).read_bytes()
            seal, code = stored[: _SOURCES.digest_size], stored[_SOURCES.digest_size :]
            return code if seal == _seal(code) else None
    return None


def write(name: str, code: bytes) -> None:
    """Replace the file in one step. A failure only costs the next process a compile."""
    if folder := _folder():
        with contextlib.suppress(OSError), _scratch_file(folder) as scratch:
            scratch.write_bytes(_seal(code) + code)
            scratch.replace(folder / name)
