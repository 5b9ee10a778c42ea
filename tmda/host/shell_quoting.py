"""Quoting a command so that it can be pasted into a terminal, on any system."""

import re
import shlex
from collections.abc import Callable, Iterable

_BARE = re.compile(r"--?[a-z-]+|[\w./][\w./=+-]*")
# What some shell interprets even between double quotes.
_SPECIAL = re.compile(r'["“”„$`%!\\\n]')


def command_line(words: Iterable[str], shell: str) -> str:
    """`shell` is one of SHELLS. All get the same text, unless a word has a mark such as $ or %."""
    return " ".join(quoted(word, shell) for word in words)


def quoted(word: str, shell: str) -> str:
    if _BARE.fullmatch(word):
        return word
    return _QUOTERS[shell](word) if _SPECIAL.search(word) else f'"{word}"'


def _for_powershell(word: str) -> str:
    """For 7.3 and later. Earlier versions drop a word's own double quotes, and all drop --%."""
    return "'" + re.sub("['‘’‚‛]", r"\g<0>\g<0>", word) + "'"


def _for_command_prompt(word: str) -> str:
    """A % is safe only outside quotes. Inside them a quote is doubled, as are the backslashes
    before one."""
    pieces = (
        re.sub(r'(\\+)(?="|\Z)', r"\1\1", part).replace('"', '""') for part in word.split("%")
    )
    return "^%".join(f'"{piece}"' if piece else "" for piece in pieces)


_QUOTERS: dict[str, Callable[[str], str]] = {
    "macOS and Linux": shlex.quote,
    "PowerShell": _for_powershell,
    "Command Prompt": _for_command_prompt,
}
SHELLS = tuple(_QUOTERS)
