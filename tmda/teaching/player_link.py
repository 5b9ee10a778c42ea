"""The query of a link to the player, as in `/?sample=shortcut&algorithm=t-bda&step=12`.

The graph is `sample=NAME` or `graph=` with `formats.link.encode_graph`. Switches that are off are
listed as `off=shortcuts,replacement`.
"""

from collections.abc import Mapping
from dataclasses import asdict

from tmda.algorithms import ALGORITHMS, SWITCHES, Switches
from tmda.errors import InputError

# Each switch's title, and what it does.
SWITCH_TEXTS = {
    "heuristic": ("Heuristic π", "Adds to each cost the lowest cost of going on to t."),
    "prune_by_bound": ("Pruning by bound", "Drops paths that lie beyond β."),
    "prune_by_front": ("Pruning by front", "Drops paths that a known s-t path beats."),
    "shortcuts": ("Shortcuts", "Completes each extracted path at once. Needs the heuristic."),
    "replacement": ("Replacement rule", "Takes an overtaken shortcut off the front."),
}


def run_title(algorithm: str, switches: Switches) -> str:
    """The algorithm, with the switches that are off."""
    entry = ALGORITHMS[algorithm]
    in_effect = entry.in_effect(switches)
    off = [SWITCH_TEXTS[name][0] for name in entry.switches if not getattr(in_effect, name)]
    words = ", no ".join(title.lower().removesuffix(" π") for title in off)
    return f"{entry.title} with no {words}" if off else entry.title


def run_query(algorithm: str, switches: Switches) -> dict[str, str]:
    """The part of a link that says how to run its graph."""
    off = ",".join(name for name, on in asdict(switches).items() if not on)
    return {"algorithm": algorithm, "off": off} if off else {"algorithm": algorithm}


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
