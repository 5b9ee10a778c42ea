"""The lessons, by the name that links use, as in `/learn?lesson=shortcuts&part=2`.

To add one, write a module with a `LESSON`, and list it here. Links and ticks name a part by its
number, so a new part goes at the end of its lesson.
"""

from collections.abc import Mapping

from tmda.errors import InputError
from tmda.teaching.lessons import (
    both_ends,
    city,
    complexity,
    dominance,
    heuristic,
    martins,
    proof,
    pruning,
    shortcuts,
    t_bda,
    t_mda,
)

LESSONS = {
    "dominance": dominance.LESSON,
    "martins": martins.LESSON,
    "heuristic": heuristic.LESSON,
    "t-mda": t_mda.LESSON,
    "pruning": pruning.LESSON,
    "t-bda": t_bda.LESSON,
    "shortcuts": shortcuts.LESSON,
    "both-ends": both_ends.LESSON,
    "proof": proof.LESSON,
    "complexity": complexity.LESSON,
    "city": city.LESSON,
}

# A lesson's name, and the number of one of its parts, from 1.
Bookmark = tuple[str, int]
PLACES = [(name, i + 1) for name, lesson in LESSONS.items() for i in range(len(lesson.writers))]


def place_in(query: Mapping[str, str]) -> Bookmark:
    name, part = query.get("lesson", next(iter(LESSONS))).lower(), query.get("part", "1")
    if name not in LESSONS:
        raise InputError(f"There is no lesson {name[:30]!r}. They are {', '.join(LESSONS)}.")
    count = len(LESSONS[name].writers)
    if part not in map(str, range(1, count + 1)):
        parts = f"parts 1 to {count}" if count > 1 else "one part"
        raise InputError(f"The lesson {name!r} has {parts}, and no part {part[:30]!r}.")
    return name, int(part)


def part_link(name: str, part: int = 1) -> str:
    return f"learn?lesson={name}" + (f"&part={part}" if part > 1 else "")
