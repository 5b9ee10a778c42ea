"""Counts, and users' own text, as they stand in a message."""

import difflib
import re
from collections.abc import Sequence


def quoted(text: str) -> str:
    """A user's text in a message: on one line, and short however long the text is."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def listed(texts: Sequence[str], separator: str = ", ") -> str:
    shown = separator.join(map(quoted, texts[:20]))
    return shown if len(texts) <= 20 else f"{shown} and {len(texts) - 20:,} more"


def nearest_advice(wanted: str, choices: Sequence[str]) -> str:
    """The choice that is spelled most like what was `wanted`, if any is near, and the others."""
    folded = {choice.casefold(): choice for choice in choices[:20_000]}
    nearest = difflib.get_close_matches(wanted.casefold()[:200], folded, n=1, cutoff=0.5)
    guess = f" The nearest is {quoted(folded[nearest[0]])}." if nearest else ""
    return f"Choose from {listed(choices)}.{guess}" if choices else "There is none to choose from."


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def distinct_names(names: Sequence[str]) -> list[str]:
    """The names, with a number after each that repeats an earlier one."""
    taken: dict[str, None] = {}
    for name in names:
        candidate, copy = name, 1
        while candidate in taken:
            copy += 1
            candidate = f"{name} ({copy})"
        taken[candidate] = None
    return list(taken)


def printable(text: str) -> str:
    """A user's text without characters that would break a line or steer a terminal."""
    return text if text.isprintable() else repr(text)[1:-1]


def file_stem(title: str) -> str:
    """A graph's title as the start of a file's name."""
    return "-".join(re.findall(r"\w+", title.lower()))[:60] or "graph"
