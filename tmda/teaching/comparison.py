"""Two runs to compare: the presets, their link, their counts over time and the outcome.

A link reads `/compare?sample=shortcut&a=t-bda&b=t-bda&b_off=replacement&step=12`. The graph and
the switches are written as in `player_link`. `preset=NAME` stands for a preset's sample and sides.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from tmda.algorithms import Switches, playable
from tmda.errors import InputError
from tmda.samples import HELSINKI
from tmda.teaching.notation import Notation
from tmda.teaching.pairing import line_up
from tmda.teaching.player_link import Side, switches_in
from tmda.textbook import events
from tmda.textbook.instance import SearchPath, covers
from tmda.textbook.tracing import Trace
from tmda.wording import counted

LETTERS = ("a", "b")
MEASURES = ("Extractions", "Insertions", "Queue size", "Front size")


Sides = tuple[Side, Side]


@dataclass(frozen=True)
class Preset:
    """`sample` is a graph on which the two sides differ in the way that the title promises."""

    title: str
    sample: str
    sides: Sides

    @property
    def is_city(self) -> bool:
        """Whether its graph is too large to step through, and is shown as a replay."""
        return self.sample == HELSINKI

    @property
    def has_switches(self) -> bool:
        return any(side.switches != Switches() for side in self.sides)

    def fits(self, objective_count: int) -> bool:
        return all(side.algorithm in playable(objective_count) for side in self.sides)


PRESETS = {
    "mda": Preset("T-MDA vs MDA", "decoy", (Side("t-mda"), Side("mda"))),
    "queues": Preset("T-MDA vs NAMOA*", "crowded-queue", (Side("t-mda"), Side("namoa"))),
    "boa": Preset("T-BDA vs BOA*", "nqp-lists", (Side("t-bda"), Side("boa"))),
    "both-ends": Preset("BT-BDA vs T-BDA", "both-ends", (Side("bt-bda"), Side("t-bda"))),
    "shortcuts": Preset(
        "Shortcuts off", "shortcut", (Side("t-bda"), Side("t-bda", Switches(shortcuts=False)))
    ),
    "replacement": Preset(
        "Replacement off", "shortcut", (Side("t-bda"), Side("t-bda", Switches(replacement=False)))
    ),
    "helsinki": Preset("A whole city: Helsinki", HELSINKI, (Side("t-mda"), Side("mda"))),
}
DEFAULT_PRESET = "mda"


def preset_in(query: Mapping[str, str]) -> Preset:
    name = query.get("preset", DEFAULT_PRESET).lower()
    if name not in PRESETS:
        raise InputError(f"There is no preset {name[:30]!r}. They are {', '.join(PRESETS)}.")
    return PRESETS[name]


def sides_in(query: Mapping[str, str], objective_count: int) -> Sides:
    """What a link leaves out comes from its preset."""

    def side(letter: str, usual: Side) -> Side:
        algorithm, fitting = query.get(letter, usual.algorithm), playable(objective_count)
        if algorithm.lower() not in fitting:
            raise InputError(
                f"{algorithm[:30]!r} cannot run on this graph. Choose from {', '.join(fitting)}."
            )
        if letter not in query and f"{letter}_off" not in query:
            return usual
        return Side(algorithm.lower(), switches_in({"off": query.get(f"{letter}_off", "")}))

    first, second = map(side, LETTERS, preset_in(query).sides)
    return first, second


def sides_query(sides: Sides) -> dict[str, str]:
    return {
        letter if name == "algorithm" else f"{letter}_{name}": value
        for letter, side in zip(LETTERS, sides, strict=True)
        for name, value in side.query.items()
    }


def over_time(first: Trace, second: Trace) -> dict[str, list[list[int]]]:
    """For each of `MEASURES` and each run, the value at every position of `line_up`."""
    frames, by_step = line_up(first, second), [_measured(first), _measured(second)]
    return {
        name: [[by_step[run][frame[run]][measure] for frame in frames] for run in (0, 1)]
        for measure, name in enumerate(MEASURES)
    }


def timeline(first: Trace, second: Trace) -> dict[str, Any]:
    """The counts beneath two runs, as web/pages/timeline.js takes it."""
    counts = over_time(first, second)
    if _differ_in_queues(first, second):  # the chart opens with the first count
        counts = {"Queue size": counts["Queue size"]} | counts
    return {
        "counts": counts,
        "from": min(insertions.index(1) for insertions in counts["Insertions"]),
    }


def _differ_in_queues(first: Trace, second: Trace) -> bool:
    return first.has_one_path_per_node != second.has_one_path_per_node


def _measured(trace: Trace) -> list[tuple[int, ...]]:
    return [
        (
            state.counts["extractions"],
            state.counts["insertions"],
            len(state.forward.queue) + len(state.backward.queue),
            len(state.forward.front) + len(state.backward.front),
        )
        for state in trace.states()
    ]


def wrong_points(trace: Trace) -> list[tuple[SearchPath, SearchPath]]:
    """Each dominated path of the result, with a path of the result that dominates it."""
    # Only an overtaken shortcut can be wrong, and what overtook it comes next.
    pairs = pairwise(trace.front)
    return [(path, after) for path, after in pairs if covers(after.cost, path.cost)]


def outcome(first: Trace, second: Trace) -> str:
    """How the two runs end, in plain text."""
    cost, faults = Notation(first.graph).cost, []
    for letter, run in zip(LETTERS, (first, second), strict=True):
        if wrong := wrong_points(run):
            bad, better = (cost(path.cost) for path in wrong[0])
            more = f", and {counted(len(wrong) - 1, 'more such point')}" if len(wrong) > 1 else ""
            faults.append(
                f"{letter.upper()} is wrong: it keeps {bad}, which {better} dominates{more}."
            )
    if faults:
        return " ".join(faults)
    if not first.front:
        return "Both find that no path leads to the target."
    a, b = (run[-1].iteration for run in (first, second))
    work = f"Each needs {counted(a, 'extraction')}."
    if a != b:
        work = f"A needs {counted(a, 'extraction')}, and B {b:,}."
    if _differ_in_queues(first, second):
        a, b = (max(sizes) for sizes in over_time(first, second)["Queue size"])
        work = f"A's queue holds up to {counted(a, 'path')}, and B's up to {b:,}. {work}"
    a, b = (run.find(events.SolutionFound)[0].iteration for run in (first, second))
    if a != b:
        work += f" A has its first point in iteration {a:,}, and B in iteration {b:,}."
    return f"Both find the same front of {counted(len(first.front), 'point')}. {work}"
