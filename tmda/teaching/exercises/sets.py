"""A set of exercises, and its link: `/exercises?v=1&kinds=front,run&difficulty=easy&seed=7`."""

import secrets
import unicodedata
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import cycle, islice
from urllib.parse import quote, urlencode

from tmda import limits
from tmda.errors import InputError
from tmda.teaching.exercises.dice import Dice
from tmda.teaching.exercises.kinds import KINDS, USUAL_KINDS
from tmda.teaching.exercises.own_graph import Offer, offer
from tmda.teaching.exercises.points import read_points, write_points
from tmda.teaching.exercises.question import Difficulty, Question
from tmda.wording import counted, quoted

DIFFICULTIES = {difficulty.word: difficulty for difficulty in Difficulty}
LARGEST_SEED = 10**15 - 1  # a browser's numbers hold it exactly
LINK_FIELDS = ("v", "kinds", "difficulty", "count", "seed", "variants", "graph", "points", "title")
LONGEST_TITLE = 100
_LINK_VERSION = 3


@dataclass(frozen=True)
class ExerciseSet:
    """The kinds take turns until there are `count` questions.

    With `variants`, each student's name leads to questions of their own. `graph` is a teacher's
    own, from `graph_for_set`. Without one, each question has a generated graph. `points` is what
    `read_points` reads. Sets that differ only in their `title` are the same set.
    """

    kinds: tuple[str, ...]
    difficulty: str
    count: int
    seed: int
    variants: bool = False
    graph: str = field(default="", repr=False)
    points: str = ""
    title: str = field(default="", compare=False)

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
        missing = self._offer().missing if self.graph else {}
        for kind in self.kinds:
            if kind in missing:
                raise InputError(f"This graph has no question of the kind {kind}. {missing[kind]}")
        if len(self.order) < self.count:
            raise InputError(
                f"This graph has only {counted(len(self.order), 'question')} of these kinds. "
                "Ask for fewer, or choose more kinds."
            )
        if len(self.title) > LONGEST_TITLE:
            raise InputError(f"The title can have at most {LONGEST_TITLE} characters.")
        points = read_points(self.points)
        if strangers := [kind for kind in points if kind not in self.kinds]:
            raise InputError(
                f"The points name {quoted(strangers[0])}, which is not a kind of this set. Its "
                f"kinds are {', '.join(self.kinds)}."
            )
        object.__setattr__(self, "points", write_points(points))
        title = self.title.encode(errors="replace").decode()
        object.__setattr__(self, "title", " ".join(title.split()))

    @property
    def version(self) -> int:
        """Of its link: the lowest that holds the set, since older ones ignore unknown fields."""
        return 3 if self.points or self.title else 2 if self.graph else 1

    @cached_property
    def worth(self) -> tuple[Fraction, ...]:
        """The points of each question."""
        points = read_points(self.points)
        return tuple(points.get(kind, Fraction(1)) for kind in self.order)

    @property
    def total(self) -> Fraction:
        return sum(self.worth, Fraction())

    def without(self, left_out: Collection[str]) -> "ExerciseSet":
        """The same questions, less those of these kinds."""
        points = {k: n for k, n in read_points(self.points).items() if k not in left_out}
        return replace(
            self,
            kinds=tuple(kind for kind in self.kinds if kind not in left_out),
            count=sum(kind not in left_out for kind in self.order),
            points=write_points(points),
        )

    @cached_property
    def order(self) -> tuple[str, ...]:
        """The kind of each question. On a teacher's graph, a kind drops out once it is used up."""
        if not self.graph:
            return tuple(islice(cycle(self.kinds), self.count))
        offered = self._offer()
        left = Counter({kind: len(offered.questions[kind]) for kind in self.kinds})
        order = []
        for kind in self.kinds * self.count:
            if left[kind]:
                left[kind] -= 1
                order.append(kind)
        return tuple(order[: self.count])

    def question(self, index: int, student: str = "") -> Question:
        kind = self.order[index]
        repeat = self.order[:index].count(kind)
        variant = name_key(student) if self.variants else ""
        if self.graph:
            return self._offer().pick(kind, repeat, Dice(kind, self.seed, variant))
        return _question(kind, self.difficulty, self.seed, repeat, variant)

    def questions(self, student: str = "") -> list[Question]:
        return [self.question(index, student) for index in range(self.count)]

    def _offer(self) -> Offer:
        return offer(self.graph, DIFFICULTIES[self.difficulty])

    def query(self) -> dict[str, str]:
        """It lists every kind, so that a kind added later does not change the set."""
        fields = {
            "v": str(self.version),
            "kinds": ",".join(self.kinds),
            "difficulty": self.difficulty,
            "count": str(self.count),
            "seed": str(self.seed),
            "variants": "1" if self.variants else "",
            "graph": self.graph,
            "points": self.points,
            "title": self.title,
        }
        return {name: value for name, value in fields.items() if value}

    def query_text(self) -> str:
        return urlencode(self.query(), safe=",:", quote_via=quote)


def set_from_query(query: Mapping[str, str]) -> ExerciseSet:
    """What a link leaves out is the usual kinds, medium, one question of each kind, and seed 1."""
    version, graph = _number(query, "v", 1), query.get("graph", "")
    if version > _LINK_VERSION:
        raise InputError("A newer version of tmda made this link. Upgrade to open it.")
    if version == 2 and not graph:
        raise InputError(
            "This link has lost its graph, or a newer version of tmda made it. Ask for the whole "
            "link again."
        )
    if version == 3 and not (query.get("points") or query.get("title")):
        raise InputError("This link has lost its end. Ask for the whole link again.")
    if query.get("variants", "0") not in ("0", "1"):
        raise InputError("The link's variants must be 0 or 1. Ask for the whole link again.")
    difficulty = query.get("difficulty", "medium").lower()
    kinds = kinds_in(query["kinds"]) if "kinds" in query else usual_kinds(graph, difficulty)
    return ExerciseSet(
        kinds,
        difficulty,
        _number(query, "count", len(kinds)),
        _number(query, "seed", 1),
        query.get("variants") == "1",
        graph,
        query.get("points", ""),
        query.get("title", ""),
    )


def set_to_open(query: Mapping[str, str]) -> ExerciseSet:
    """As `set_from_query`, for a page that also takes `seed=new`."""
    is_new = query.get("seed") == "new"
    return set_from_query({**query, "seed": str(fresh_seed())} if is_new else query)


def fresh_seed() -> int:
    return 1_000 + secrets.randbelow(99_000)


def kinds_in(text: str) -> tuple[str, ...]:
    return tuple(text.lower().replace(",", " ").split())


def usual_kinds(graph: str, difficulty: str) -> tuple[str, ...]:
    """What a link without kinds means. On a teacher's graph, those that it has a question for."""
    if not graph or difficulty not in DIFFICULTIES:
        return USUAL_KINDS
    return tuple(k for k in USUAL_KINDS if k in offer(graph, DIFFICULTIES[difficulty]).questions)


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
