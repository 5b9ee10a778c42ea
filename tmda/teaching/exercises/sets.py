"""A set of exercises, and its link: `/exercises?v=1&kinds=front,run&difficulty=easy&seed=7`."""

import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from tmda import limits
from tmda.errors import InputError
from tmda.teaching.exercises.dice import Dice
from tmda.teaching.exercises.kinds import KINDS
from tmda.teaching.exercises.question import Difficulty, Question

DIFFICULTIES = {difficulty.word: difficulty for difficulty in Difficulty}
LARGEST_SEED = 10**15 - 1  # a browser's numbers hold it exactly
LINK_FIELDS = ("v", "kinds", "difficulty", "count", "seed", "variants")
_LINK_VERSION = 1


@dataclass(frozen=True)
class ExerciseSet:
    """The kinds take turns until there are `count` questions.

    With `variants`, each student's name leads to questions of their own.
    """

    kinds: tuple[str, ...]
    difficulty: str
    count: int
    seed: int
    variants: bool = False

    def __post_init__(self) -> None:
        if not self.kinds:
            raise InputError("Choose at least one kind of exercise.")
        for kind in self.kinds:
            if kind not in KINDS:
                raise InputError(
                    f"There is no kind of exercise {kind[:30]!r}. They are {', '.join(KINDS)}."
                )
        if self.difficulty not in DIFFICULTIES:
            raise InputError(
                f"There is no difficulty {self.difficulty[:30]!r}. Choose easy, medium or hard."
            )
        if not 1 <= self.count <= limits.EXERCISE_QUESTIONS:
            raise InputError(f"The count must be from 1 to {limits.EXERCISE_QUESTIONS} questions.")
        if not 0 <= self.seed <= LARGEST_SEED:
            raise InputError("The seed must be a whole number from 0, of at most 15 digits.")

    def kind_at(self, index: int) -> str:
        return self.kinds[index % len(self.kinds)]

    def question(self, index: int, student: str = "") -> Question:
        kind = self.kind_at(index)
        repeat = sum(self.kind_at(earlier) == kind for earlier in range(index))
        variant = name_key(student) if self.variants else ""
        return _question(kind, self.difficulty, self.seed, repeat, variant)

    def query(self) -> dict[str, str]:
        """It lists every kind, so that a kind added later does not change the set."""
        return {
            "v": str(_LINK_VERSION),
            "kinds": ",".join(self.kinds),
            "difficulty": self.difficulty,
            "count": str(self.count),
            "seed": str(self.seed),
        } | ({"variants": "1"} if self.variants else {})

    def query_text(self) -> str:
        return "&".join(f"{name}={value}" for name, value in self.query().items())


def set_from_query(query: Mapping[str, str]) -> ExerciseSet:
    """What a link leaves out is all kinds, medium, one question of each kind, and seed 1."""
    if _number(query, "v", _LINK_VERSION) > _LINK_VERSION:
        raise InputError("A newer version of tmda made this link. Upgrade to open it.")
    kinds = tuple(query["kinds"].lower().replace(",", " ").split() if "kinds" in query else KINDS)
    if query.get("variants", "0") not in ("0", "1"):
        raise InputError("The link's variants must be 0 or 1. Ask for the whole link again.")
    return ExerciseSet(
        kinds,
        query.get("difficulty", "medium").lower(),
        _number(query, "count", len(kinds)),
        _number(query, "seed", 1),
        query.get("variants") == "1",
    )


def name_key(student: str) -> str:
    """A name without the case and spacing that differ from one day to the next."""
    return " ".join(unicodedata.normalize("NFKC", student).casefold().split())


def _number(query: Mapping[str, str], name: str, default: int) -> int:
    text = query.get(name, str(default))
    if not (text.isascii() and text.isdigit() and len(text) < 20):
        raise InputError(f"The link's {name} is not a whole number. Ask for the whole link again.")
    return int(text)


@lru_cache(maxsize=512)
def _question(kind: str, difficulty: str, seed: int, repeat: int, variant: str) -> Question:
    dice = Dice(kind, difficulty, seed, repeat, variant)
    return KINDS[kind].make(dice, DIFFICULTIES[difficulty])
