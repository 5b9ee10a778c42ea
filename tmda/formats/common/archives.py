"""Zip archives, unpacked in memory and within the limits on unpacking."""

import io
import unicodedata
import zipfile
import zlib
from contextlib import suppress
from dataclasses import dataclass

from tmda.formats.common.errors import refusing
from tmda.formats.common.files import Upload, check_unpacked_size

_ENCRYPTED, _UTF8_NAME = 0x1, 0x800
# What macOS and Windows leave in a folder.
_LITTER = ("__macosx", "thumbs.db", "desktop.ini")


@dataclass(frozen=True)
class Members:
    """The files in a zip, each named by its whole path inside, with "/" between folders."""

    files: list[Upload]
    # By name, why a file could not be unpacked. Each is a sentence that starts with the name.
    problems: dict[str, str]


def is_zip(file: Upload) -> bool:
    """Whether the file is a zip archive. An .xlsx workbook is one too."""
    return file.data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def zip_members(file: Upload, largest: int | None = None, keep_hidden: bool = False) -> Members:
    """Unpack a zip, by default without hidden files. One faulty file does not stop the rest.

    A member of more than `largest` bytes is reported as a problem, and never unpacked.

    Raises:
        InputError: if the archive as a whole is damaged, or is past the limits on unpacking.
    """
    members = Members([], {})
    with open_zip(file) as archive:
        wanted = []
        for info in archive.infolist():
            name = _name(info)
            if name.endswith("/") or (is_hidden(name) and not keep_hidden):
                continue
            if problem := _problem(info, largest):
                members.problems[name] = f"{name} {problem}"
            else:
                wanted.append((name, info))
        check_unpacked_size(file.name, len(file.data), sum(info.file_size for _, info in wanted))
        for name, info in wanted:
            try:
                with archive.open(info) as stream:
                    # Asking for the stated size keeps a member that lies about it from swelling.
                    members.files.append(Upload(name, stream.read(info.file_size)))
            except (zipfile.BadZipFile, zlib.error, OSError, EOFError, ValueError, RuntimeError):
                members.problems[name] = f"{name} is damaged, and cannot be unpacked."
    return members


def open_zip(file: Upload) -> zipfile.ZipFile:
    advice = "Download or save it again."
    with refusing(f"{file.name} is damaged or cut short, and cannot be unpacked. {advice}"):
        return zipfile.ZipFile(io.BytesIO(file.data))


def _problem(info: zipfile.ZipInfo, largest: int | None) -> str | None:
    if info.flag_bits & _ENCRYPTED:
        return "is protected by a password. Pack it without one."
    # zipfile puts no bound on what one block of the other methods unpacks to.
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return "is packed by an unusual method. Pack it as an ordinary zip, or unpack it yourself."
    if largest is not None and info.file_size > largest:
        return f"is larger than the limit of {largest // 1000:,} kB."
    return None if info.file_size else "is empty."


def _name(info: zipfile.ZipInfo) -> str:
    name = info.filename
    if not info.flag_bits & _UTF8_NAME:
        # macOS and Linux write UTF-8 without saying so, and zipfile then assumes the DOS code page.
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return unicodedata.normalize("NFC", name.replace("\\", "/"))


def is_hidden(path: str) -> bool:
    parts = (part for part in path.split("/") if part not in (".", ".."))
    return any(part.startswith((".", "~$")) or part.lower() in _LITTER for part in parts)
