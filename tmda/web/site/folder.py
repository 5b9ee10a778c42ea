"""Puts the site into a folder or a zip, and never over anything that tmda did not write.

A list in the folder names each file that tmda wrote, with a digest of its contents. Only a file
that still has that digest is replaced or removed.
"""

import hashlib
import io
import json
import os
import zipfile
from collections.abc import Mapping
from pathlib import Path

from tmda.errors import InputError
from tmda.host.output import atomic_write

LIST_NAME = "tmda-site.json"
_FORMAT, _VERSION = "tmda-site", 1
# A fresh clone of an empty repository has only these, and so has a folder that Finder has shown.
_LEFT_ALONE = {".git", ".DS_Store"}


def check_folder(folder: Path) -> dict[str, str]:
    """The digest of each file that tmda wrote there. Raises InputError for anyone else's folder."""
    try:
        names = set(os.listdir(folder)) - _LEFT_ALONE
    except FileNotFoundError:
        return {}
    except OSError as error:
        raise InputError(f"Cannot write to {folder}: {error.strerror}. Choose a folder.") from None
    if not names:
        return {}
    if LIST_NAME not in names:
        raise InputError(
            f"{folder} has files that tmda site did not write, so nothing was changed. Choose a "
            "new or empty folder."
        )
    return _read_list(folder / LIST_NAME)


def write_folder(files: Mapping[str, bytes], folder: Path) -> None:
    """Brings the folder up to date. Files that somebody added to it stay."""
    written, digests = check_folder(folder), _digests(files)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        names = {*files, *(name for name in os.listdir(folder) if name in written)}
        present = {name: _digest_at(folder / name) for name in names if (folder / name).exists()}
        # A file that is up to date already is left from a run that was interrupted.
        foreign = {
            name
            for name, digest in present.items()
            if digest not in (written.get(name), digests.get(name))
        }
        if in_the_way := sorted(foreign & set(files)):
            raise InputError(
                f"{folder / in_the_way[0]} has been edited or added by hand, and the site needs "
                "that name. Nothing was changed. Rename or delete the file, and run this again."
            )
        # The list comes first, so that the folder is still known as tmda's if this is interrupted.
        _write(folder / LIST_NAME, _list_text(written))
        for name, content in files.items():
            if present.get(name) != digests[name]:
                _write(folder / name, content)
        for name in present.keys() - files.keys() - foreign:
            (folder / name).unlink()
        _write(folder / LIST_NAME, _list_text(digests))
    except OSError as error:
        raise InputError(f"Cannot write to {folder}: {error.strerror}. Choose another.") from None


def zipped_folder(files: Mapping[str, bytes], name: str) -> bytes:
    """A zip of the folder `name`, as `write_folder` would write it."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for file, content in {**files, LIST_NAME: _list_text(_digests(files))}.items():
            entry = zipfile.ZipInfo(f"{name}/{file}")
            entry.external_attr = 0o100644 << 16  # or a web server could not read the unpacked file
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def _write(file: Path, content: bytes) -> None:
    with atomic_write(file, "wb") as stream:
        stream.write(content)


def _digests(files: Mapping[str, bytes]) -> dict[str, str]:
    return {name: _digest(content) for name, content in files.items()}


def _digest_at(file: Path) -> str:
    return _digest(file.read_bytes()) if file.is_file() else ""


def _digest(content: bytes) -> str:
    # Git may change the line ends on Windows, which is nobody's edit.
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()


def _list_text(digests: Mapping[str, str]) -> bytes:
    listed = {"format": _FORMAT, "format_version": _VERSION, "files": dict(sorted(digests.items()))}
    return f"{json.dumps(listed, indent=1)}\n".encode()


def _read_list(file: Path) -> dict[str, str]:
    try:
        listed = json.loads(file.read_bytes())
    except (OSError, ValueError):
        listed = None
    match listed:
        case {"format_version": int(version)} if version > _VERSION:
            raise InputError(f"A newer version of tmda wrote {file.parent}. Upgrade to update it.")
        case {"format": str(name), "files": dict(digests)} if name == _FORMAT:
            return digests
    raise InputError(
        f"{file} cannot be read, so it is not known which files there tmda wrote. Nothing was "
        "changed. Choose a new or empty folder."
    )
