"""Getting a file's bytes, unpacked, from a path or an upload."""

import bz2
import gzip
import io
import lzma
import os
import re
import zlib
from dataclasses import dataclass, field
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

    @property
    def suffix(self) -> str:
        """The extension in lower case, without that of the packing: ".gr" for NY.GR.gz."""
        return Path(re.sub(r"\.(gz|bz2|xz)$", "", self.name.lower())).suffix


File = str | os.PathLike[str] | Upload


def load(file: File) -> Upload:
    """The file's unpacked bytes."""
    if isinstance(file, Upload):
        if len(file.data) > limits.UPLOAD_MB * _MB:
            raise InputError(
                f"{file.name} is larger than the upload limit of {limits.UPLOAD_MB:,} MB. "
                "Pack it with gzip, or use the command line."
            )
        packed = Upload(file.name, bytes(file.data))
    elif isinstance(file, str | os.PathLike):
        packed = _from_disk(Path(os.path.expanduser(file)))
    else:
        raise InputError(f"Give each file as a path, not as a {type(file).__name__}.")
    return unpack(packed)


def unpack(packed: Upload) -> Upload:
    """The file without its gzip, bzip2 or xz packing, if it has one."""
    unpacked = Upload(packed.name, _unpack(packed))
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
            return Upload(path.name, stream.read() if size else _drain(stream, path.name, None))
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None


def _unpack(file: Upload) -> bytes:
    for signature, open_packed in _PACKERS:
        if signature.match(file.data):
            try:
                packed = io.BytesIO(file.data)
                with open_packed(packed) as stream:
                    return _drain(stream, file.name, packed)
            except (OSError, EOFError, zlib.error, lzma.LZMAError):
                raise InputError(
                    f"{file.name} is damaged or cut short, and cannot be unpacked. "
                    "Download or pack it again."
                ) from None
    return file.data


def _drain(stream: io.BufferedIOBase, name: str, packed: io.BytesIO | None) -> bytes:
    """All of a stream. It is weighed against what was read so far, so a bomb is stopped early."""
    content = io.BytesIO()
    while block := stream.read(4 * _MB):
        content.write(block)
        check_unpacked_size(name, (packed or content).tell(), content.tell())
    return content.getvalue()
