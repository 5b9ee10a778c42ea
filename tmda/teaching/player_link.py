"""The query of a link to the player, as in `/?sample=shortcut&algorithm=t-bda&step=12`.

The graph is `sample=NAME` or `graph=` with `formats.link.encode_graph`. Switches that are off are
listed as `off=shortcuts,replacement`.
"""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field

from tmda.algorithms import ALGORITHMS, SWITCHES, Switches
from tmda.errors import InputError

# Each switch's title, and what it does.
_SWITCH_TEXTS = {
    "heuristic": ("Heuristic π", "Adds to each cost the lowest cost of going on to t."),
    "prune_by_bound": ("Pruning by bound", "Drops paths that lie beyond β."),
    "prune_by_front": ("Pruning by front", "Drops paths that a known s-t path beats."),
    "shortcuts": ("Shortcuts", "Completes each extracted path at once. Needs the heuristic."),
    "replacement": ("Replacement rule", "Takes an overtaken shortcut off the front."),
}


@dataclass(frozen=True)
class Toggle:
    """One of an algorithm's switches, as a page offers it."""

    name: str
    title: str
    purpose: str
    on: bool
    disabled: bool


@dataclass(frozen=True)
class Side:
    """How to run a graph. A comparison has two of these."""

    algorithm: str
    switches: Switches = field(default_factory=Switches)

    @property
    def title(self) -> str:
        """The algorithm, with the switches that are off."""
        name = ALGORITHMS[self.algorithm].title
        off = [toggle.title.lower().removesuffix(" π") for toggle in self.toggles if not toggle.on]
        return f"{name} with no {', no '.join(off)}" if off else name

    @property
    def query(self) -> dict[str, str]:
        """The part of a link that says so."""
        off = ",".join(name for name, on in asdict(self.switches).items() if not on)
        return {"algorithm": self.algorithm} | ({"off": off} if off else {})

    @property
    def toggles(self) -> list[Toggle]:
        entry, toggles = ALGORITHMS[self.algorithm], []
        for name in entry.switches:
            on = getattr(entry.in_effect(self.switches), name)
            disabled = name == "shortcuts" and not self.switches.heuristic
            toggles.append(Toggle(name, *_SWITCH_TEXTS[name], on, disabled))
        return toggles

    @property
    def switches_label(self) -> str:
        off = sum(not toggle.on for toggle in self.toggles)
        return f"Switches: {off} off" if off else "Switches"


def switches_in(query: Mapping[str, str]) -> Switches:
    off = [name for name in query.get("off", "").split(",") if name]
    for name in off:
        if name not in SWITCHES:
            raise InputError(f"There is no switch {name!r}. They are {', '.join(SWITCHES)}.")
    return Switches(**dict.fromkeys(off, False))


def step_in(query: Mapping[str, str]) -> int:
    """The link's step, or 0. The player takes one past the end to mean the last."""
    step = query.get("step", "")
    return int(step[:9]) if step.isascii() and step.isdigit() else 0
