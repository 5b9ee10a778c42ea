"""The one table of algorithms. The solver, the player, the pages and the commands all read it."""

from dataclasses import asdict, dataclass
from typing import Literal

QUEUES = ("auto", "heap", "bucket")


@dataclass(frozen=True)
class Switches:
    """The parts of a search that can be turned off, to see what each is good for."""

    heuristic: bool = True
    prune_by_bound: bool = True
    prune_by_front: bool = True
    shortcuts: bool = True
    replacement: bool = True


SWITCHES = tuple(asdict(Switches()))
_WITHOUT_SHORTCUTS = ("heuristic", "prune_by_bound", "prune_by_front")


@dataclass(frozen=True)
class Algorithm:
    title: str
    # The module of kernels/ that holds its search loop, or of kernels/bounded/. None if it has
    # only a textbook version.
    loop: Literal["mda", "ltmoa", "bda", "boa", "passes"] | None
    # Whether it searches from both ends at once.
    two_sided: bool = False
    # What its textbook version can turn off.
    switches: tuple[str, ...] = ()

    @property
    def biobjective(self) -> bool:
        """Whether it needs exactly two objectives."""
        return self.loop in ("bda", "boa")

    @property
    def solves(self) -> bool:
        """Whether the solver has it."""
        return self.loop is not None

    @property
    def plays(self) -> bool:
        """Whether it can be stepped through."""
        return bool(self.switches) or not self.solves

    @property
    def replays(self) -> bool:
        """Whether it can be recorded. The bounded search is many searches, on another network."""
        return self.solves and self.loop != "passes"

    def in_effect(self, wanted: Switches) -> Switches:
        """`wanted`, less what this algorithm lacks, and less shortcuts if there is no π."""
        on = {name: value and name in self.switches for name, value in asdict(wanted).items()}
        on["shortcuts"] &= on["heuristic"]
        return Switches(**on)


ALGORITHMS = {
    "t-mda": Algorithm("T-MDA", "mda", switches=_WITHOUT_SHORTCUTS),
    "t-bda": Algorithm("T-BDA", "bda", switches=SWITCHES),
    "mda": Algorithm("MDA", "mda", switches=_WITHOUT_SHORTCUTS),
    "bt-bda": Algorithm("BT-BDA", "bda", two_sided=True, switches=SWITCHES),
    "boa": Algorithm("BOA*", "boa", switches=("heuristic", "prune_by_front")),
    "martins": Algorithm("Martins' algorithm", None),
    "namoa": Algorithm("NAMOA*", None, switches=("heuristic", "prune_by_front")),
    "boa-enh": Algorithm("BOA*enh", "boa"),
    "boba": Algorithm("BOBA*", "boa", two_sided=True),
    "ltmoa": Algorithm("LTMOA*", "ltmoa"),
    "bounded": Algorithm("Bounded search", "passes"),
}


def _fitting(objective_count: int) -> list[str]:
    return [name for name, a in ALGORITHMS.items() if objective_count == 2 or not a.biobjective]


def algorithms_for(objective_count: int) -> list[str]:
    """The names of those that can solve a graph with so many objectives."""
    return [name for name in _fitting(objective_count) if ALGORITHMS[name].solves]


def choose(algorithm: str, queue: str, objective_count: int, has_decimals: bool) -> tuple[str, str]:
    """The algorithm and the queue that a search starts with. Either may be given as "auto"."""
    if algorithm == "auto" and objective_count == 2:
        algorithm = "boa-enh"
    elif algorithm == "auto":
        # One path per node keeps a heap small. Buckets are as quick at any size.
        algorithm = "t-mda" if queue == "heap" else "ltmoa"
    if queue == "auto":
        # T-MDA still sorts ties in a heap, so buckets only help it where ties are rare. With many
        # objectives, its time goes to dominance checks instead.
        helps = ALGORITHMS[algorithm].loop != "mda" or (has_decimals and objective_count <= 3)
        queue = "bucket" if helps else "heap"
    return algorithm, queue


def has_passes(objective_count: int, epsilon: float) -> bool:
    """Whether the bounded search uses its bounds. Many objectives give too many corners."""
    return 2 <= objective_count <= (6 if epsilon else 4)


def playable(objective_count: int = 2) -> list[str]:
    """The names of those that can be stepped through on a graph with so many objectives."""
    return [name for name in _fitting(objective_count) if ALGORITHMS[name].plays]


def default_to_play(objective_count: int) -> str:
    return "t-bda" if objective_count == 2 else "t-mda"
