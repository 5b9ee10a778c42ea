"""The algorithms that can be stepped through, and the switches that each has."""

from dataclasses import asdict, dataclass

from tmda.textbook.boa import BOA
from tmda.textbook.btbda import BTBDA
from tmda.textbook.instance import Switches
from tmda.textbook.tbda import TBDA
from tmda.textbook.tmda import MDA, TMDA

SWITCHES = tuple(asdict(Switches()))
_WITHOUT_SHORTCUTS = ("heuristic", "prune_by_bound", "prune_by_front")


@dataclass(frozen=True)
class Algorithm:
    title: str
    search: type[TMDA | TBDA | BTBDA | BOA]
    switches: tuple[str, ...]
    biobjective: bool

    def in_effect(self, wanted: Switches) -> Switches:
        """`wanted`, less what this algorithm lacks, and less shortcuts if there is no π."""
        on = {name: value and name in self.switches for name, value in asdict(wanted).items()}
        on["shortcuts"] &= on["heuristic"]
        return Switches(**on)


ALGORITHMS = {
    "t-mda": Algorithm("T-MDA", TMDA, _WITHOUT_SHORTCUTS, biobjective=False),
    "t-bda": Algorithm("T-BDA", TBDA, SWITCHES, biobjective=True),
    "mda": Algorithm("MDA", MDA, _WITHOUT_SHORTCUTS, biobjective=False),
    "bt-bda": Algorithm("BT-BDA", BTBDA, SWITCHES, biobjective=True),
    "boa": Algorithm("BOA*", BOA, ("heuristic", "prune_by_front"), biobjective=True),
}


def algorithms_for(objective_count: int) -> list[str]:
    return [name for name, a in ALGORITHMS.items() if objective_count == 2 or not a.biobjective]


def default_algorithm(objective_count: int) -> str:
    return "t-bda" if objective_count == 2 else "t-mda"
