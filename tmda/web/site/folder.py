"""Puts the site into a folder or a zip, and never over anything that tmda did not write.

A list in the folder names each file that tmda wrote, with a digest of its contents. Only a file
that still has that digest is replaced or removed. During an update, the list also has the digests
that are `pending`, so that the next run knows tmda's files wherever this one is killed.
"""

import hashlib
import json
import os
from collections.abc import Mapping
from pathlib import Path

from tmda.errors import InputError
from tmda.host.output import is_unfinished, write_output
from tmda.teaching.exercises.sheets.zipping import zip_of

LIST_NAME = "tmda-site.json"
_FORMAT, _VERSION = "tmda-site", 1
# A fresh clone of an empty repository has only these, and so has a folder that Finder has shown.
_LEFT_ALONE = {".git", ".DS_Store"}


def check_folder(folder: Path) -> list[tuple[str, str]]:
    """The names and digests of what tmda wrote there. Raises InputError for another's folder."""
    try:
        names = {name for name in os.listdir(folder) if not is_unfinished(name)} - _LEFT_ALONE
    except FileNotFoundError:
        return []
    except OSError as error:
        raise InputError(f"Cannot write to {folder}: {error.strerror}. Choose a folder.") from None
    if not names:
        return []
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
        names = {*files, *(set(os.listdir(folder)) & dict(written).keys())}
        present = {name: _digest_at(folder / name) for name in names if (folder / name).exists()}
        known = [*written, *digests.items()]
        ours = {name: digest for name, digest in present.items() if (name, digest) in known}
        if in_the_way := sorted((present.keys() - ours.keys()) & files.keys()):
            raise InputError(
                f"{folder / in_the_way[0]} has been edited or added by hand, and the site needs "
                "that name. Nothing was changed. Rename or delete the file, and run this again."
            )
        write_output(folder / LIST_NAME, _list_text(ours, pending=digests))
        for name, content in files.items():
            if present.get(name) != digests[name]:
                write_output(folder / name, content)
        for name in [*ours.keys() - files.keys(), *filter(is_unfinished, os.listdir(folder))]:
            (folder / name).unlink()
        write_output(folder / LIST_NAME, _list_text(digests))
    except OSError as error:
        raise InputError(f"Cannot write to {folder}: {error.strerror}. Choose another.") from None


def zipped_folder(files: Mapping[str, bytes], name: str) -> bytes:
    """A zip of the folder `name`, as `write_folder` would write it."""
    listed = {**files, LIST_NAME: _list_text(_digests(files))}
    return zip_of((f"{name}/{file}", content) for file, content in listed.items())


def versioned(name: str, content: bytes) -> str:
    """An address that changes with the file, so that no new page gets an old script."""
    return f"{name}?v={_digest(content)[:8]}"


def _digests(files: Mapping[str, bytes]) -> dict[str, str]:
    return {name: _digest(content) for name, content in files.items()}


def _digest_at(file: Path) -> str:
    return _digest(file.read_bytes()) if file.is_file() else ""


def _digest(content: bytes) -> str:
    # Git may change the line ends on Windows, which is nobody's edit.
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()


def _list_text(digests: Mapping[str, str], pending: Mapping[str, str] = {}) -> bytes:
    listed = {"format": _FORMAT, "format_version": _VERSION, "files": dict(sorted(digests.items()))}
    listed |= {"pending": pending} if pending else {}
    return f"{json.dumps(listed, indent=1)}\n".encode()


def _read_list(file: Path) -> list[tuple[str, str]]:
    try:
        listed = json.loads(file.read_bytes())
    except (OSError, ValueError):
        listed = None
    match listed:
        case {"format_version": int(version)} if version > _VERSION:
            raise InputError(f"A newer version of tmda wrote {file.parent}. Upgrade to update it.")
        case {"format": str(name), "files": dict(digests)} if name == _FORMAT:
            pending = listed.get("pending")
            return [*digests.items(), *(pending.items() if isinstance(pending, dict) else ())]
    raise InputError(
        f"{file} cannot be read, so it is not known which files there tmda wrote. Nothing was "
        "changed. Choose a new or empty folder."
    )
