"""Getting a file's bytes, unpacked, from a path or an upload."""

import bz2
import gzip
import io
import lzma
import os
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from tmda import limits
from tmda.errors import InputError

_MB = 2**20
_PACKERS = (
    (re.compile(rb"\x1f\x8b"), gzip.open),
    (re.compile(rb"BZh[1-9]1AY&SY"), bz2.open),
    (re.compile(rb"\xfd7zXZ"), lzma.open),
)


@dataclass(frozen=True)
class Upload:
    """A file in memory."""

    name: str
    data: bytes = field(repr=False)

    @cached_property
    def suffix(self) -> str:
        """The extension in lower case, without that of the packing: ".gr" for NY.GR.gz."""
        return Path(re.sub(r"\.(gz|bz2|xz)$", "", self.name.lower())).suffix


File = str | os.PathLike[str] | Upload


def load(file: File) -> Upload:
    """The file's unpacked bytes."""
    return unpack(as_stored(file))


def as_stored(file: File) -> Upload:
    if isinstance(file, Upload):
        if len(file.data) > limits.UPLOAD_MB * _MB:
            raise InputError(
                f"{file.name} is larger than the upload limit of {limits.UPLOAD_MB:,} MB. "
                "Pack it with gzip, or use the command line."
            )
        return Upload(file.name, bytes(file.data))
    if isinstance(file, str | os.PathLike):
        return _from_disk(Path(os.path.expanduser(file)))
    advice = " For a DataFrame, use tmda.from_dataframe." if hasattr(file, "iloc") else ""
    raise InputError(f"Give each file as a path, not as a {type(file).__name__}.{advice}")


def unpack(packed: Upload) -> Upload:
    """The file without its gzip, bzip2 or xz packing, if it has one."""
    unpacked = Upload(packed.name, _joined(unpacked_blocks(packed)))
    if not unpacked.data:
        raise InputError(f"{packed.name} is empty. Save or download it again.")
    return unpacked


def check_unpacked_size(name: str, packed: int, unpacked: int) -> None:
    """Refuse a file that is too large, or that swells as only a decompression bomb does."""
    if unpacked > limits.UNPACKED_MB * _MB:
        raise InputError(f"{name} holds more than the limit of {limits.UNPACKED_MB:,} MB.")
    if unpacked > max(limits.UNPACKED_FREELY_MB * _MB, limits.UNPACKED_RATIO * packed):
        raise InputError(
            f"{name} unpacks to more than {limits.UNPACKED_RATIO} times its size, which is the "
            "limit. If it really is a graph, unpack it yourself."
        )


def _from_disk(path: Path) -> Upload:
    try:
        size = path.stat().st_size
        check_unpacked_size(path.name, size, size)
        with path.open("rb") as stream:
            # A pipe has no size to check beforehand.
            return Upload(
                path.name, stream.read() if size else _joined(_blocks(stream, path.name, None))
            )
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None


def unpacked_blocks(file: Upload) -> Iterator[bytes]:
    open_packed = next((opener for mark, opener in _PACKERS if mark.match(file.data)), None)
    if open_packed is None:
        yield file.data
        return
    try:
        packed = io.BytesIO(file.data)
        with open_packed(packed) as stream:
            yield from _blocks(stream, file.name, packed)
    except (OSError, EOFError, zlib.error, lzma.LZMAError):
        raise InputError(
            f"{file.name} is damaged or cut short, and cannot be unpacked. "
            "Download or pack it again."
        ) from None


def _blocks(stream: io.BufferedIOBase, name: str, packed: io.BytesIO | None) -> Iterator[bytes]:
    """All of a stream. After each block, the unpacked size is checked against the packed bytes
    read so far, so that a decompression bomb is stopped early."""
    size = 0
    while block := stream.read(4 * _MB):
        size += len(block)
        check_unpacked_size(name, packed.tell() if packed else size, size)
        yield block


def _joined(blocks: Iterator[bytes]) -> bytes:
    """The blocks as one, without ever holding two copies. A lone block is not copied at all."""
    content = io.BytesIO(next(blocks, b""))
    content.seek(0, io.SEEK_END)
    content.writelines(blocks)
    return content.getvalue()
