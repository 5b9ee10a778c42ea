"""What the host of the app allows each solve, from the environment. See docs/hosting.md."""

import math
import os
from dataclasses import dataclass

from tmda.errors import InputError
from tmda.host.machine import cores, total_memory

# What the server itself takes, with its libraries, the compiler and a class's pages.
_SERVER_MEGABYTES = 550


@dataclass(frozen=True)
class HostLimits:
    solves: int  # at the same time
    seconds: int
    megabytes: int


def host_limits() -> HostLimits:
    solves = _setting("TMDA_SOLVES", max(2, cores() // 2))
    total = total_memory() / 10**6
    for_visitors = max(min(total / 2, total - _SERVER_MEGABYTES), total / 8)
    return HostLimits(
        solves=solves,
        seconds=_setting("TMDA_TIME_LIMIT", 600),
        megabytes=_setting("TMDA_MEMORY_LIMIT", math.ceil(for_visitors / solves)),
    )


def _setting(name: str, default: int) -> int:
    text = os.environ.get(name, "").strip() or str(default)
    if not (text.isdecimal() and 1 <= int(text) <= 10**9):
        raise InputError(f"{name} is {text!r}. Set it to a whole number from 1 to 1000000000.")
    return int(text)
