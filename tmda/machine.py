"""What this machine can spare: cores and memory."""

import os
from pathlib import Path

import psutil

# More than a search takes between two looks, with room left to build its paths.
_RESERVE = 500 * 10**6

# A container's limit, its use, and the name in memory.stat for the part that can be reclaimed.
_CGROUPS = (
    ("/sys/fs/cgroup", "memory.max", "memory.current", "inactive_file"),
    (
        "/sys/fs/cgroup/memory",
        "memory.limit_in_bytes",
        "memory.usage_in_bytes",
        "total_inactive_file",
    ),
)


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def memory_is_short(needed: int = 0) -> bool:
    """Whether taking `needed` more bytes risks that the system ends the whole process."""
    memory = psutil.virtual_memory()
    return any(
        free - needed < min(_RESERVE, total / 4)
        for free, total in [(memory.available, memory.total), *_container_memory()]
    )


def _container_memory() -> list[tuple[int, int]]:
    found = []
    for folder, limit_file, used_file, reclaimable in _CGROUPS:
        try:
            limit, used = (int(Path(folder, name).read_text()) for name in (limit_file, used_file))
            words = Path(folder, "memory.stat").read_text().split()
            found.append((limit - used + int(words[words.index(reclaimable) + 1]), limit))
        except (OSError, ValueError):  # no such container, or one without a limit
            continue
    return found
