"""What this machine can spare: cores and memory."""

import os
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path, PurePosixPath
from typing import NamedTuple

import psutil

_PROCESS = Path("/proc/self")


class _Names(NamedTuple):
    """What one version of Linux's control groups calls the figures of a group."""

    limits: tuple[str, ...]
    used: str
    # The line of memory.stat for cached files, which the system gives back when asked.
    reclaimable: str


# By the type of the file system. Past memory.high a process is not ended, but it barely runs.
_NAMES = {
    "cgroup2": _Names(("memory.max", "memory.high"), "memory.current", "inactive_file"),
    "cgroup": _Names(("memory.limit_in_bytes",), "memory.usage_in_bytes", "total_inactive_file"),
}


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def total_memory() -> int:
    """The most bytes that this process could have, within a container's or a service's limit."""
    return min([psutil.virtual_memory().total, *(limit for _, limit in _container_memory())])


def available_memory() -> int:
    """The bytes that this process can take now, within a container's or a service's limit."""
    return min([psutil.virtual_memory().available, *(free for free, _ in _container_memory())])


def _container_memory() -> list[tuple[int, int]]:
    """The free bytes and the limit of each control group that limits this process."""
    found = []
    for folder, names in _control_groups(_PROCESS):
        if limits := [limit for name in names.limits if (limit := _number_in(folder / name))]:
            used = (_number_in(folder / names.used) or 0) - _reclaimable(folder, names)
            found.append((max(0, min(limits) - used), min(limits)))
    return found


@cache
def _control_groups(process: Path) -> list[tuple[Path, _Names]]:
    """The folders of the process's own group and of its parents, since each can set a limit."""
    groups = []
    for kind, mounted_group, mount_point in _mounts(process):
        own = _own_group(process, kind)
        # A container may be told its group's full name, yet see only that group's folder.
        inner = own.relative_to(mounted_group) if own.is_relative_to(mounted_group) else Path()
        groups += [(mount_point / level, _NAMES[kind]) for level in (inner, *inner.parents)]
    return groups


def _mounts(process: Path) -> Iterator[tuple[str, str, Path]]:
    """Each mount that accounts for memory: its type, the group at its top, and where it is."""
    for line in _text_of(process / "mountinfo").splitlines():
        mount, _, file_system = (part.split() for part in line.partition(" - "))
        kind, options = file_system[0], file_system[-1].split(",")
        if kind == "cgroup2" or (kind == "cgroup" and "memory" in options):
            yield kind, mount[3], Path(mount[4])


def _own_group(process: Path, kind: str) -> PurePosixPath:
    wanted = "" if kind == "cgroup2" else "memory"
    for line in _text_of(process / "cgroup").splitlines():
        _, controllers, group = line.split(":", 2)
        if wanted in controllers.split(","):
            return PurePosixPath(group)
    return PurePosixPath("/")


def _reclaimable(folder: Path, names: _Names) -> int:
    line = re.search(rf"^{names.reclaimable} (\d+)", _text_of(folder / "memory.stat"), re.M)
    return int(line[1]) if line else 0


def _number_in(file: Path) -> int | None:
    """None if there is no such file, or if it says "max", which means no limit."""
    text = _text_of(file).strip()
    return int(text) if text.isdecimal() else None


def _text_of(file: Path) -> str:
    try:
        return file.read_text(errors="replace")
    except OSError:  # not Linux, or a group without this file
        return ""
