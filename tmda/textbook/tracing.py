"""Record a run of a textbook algorithm, step by step."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import InitVar, dataclass
from functools import cached_property
from itertools import islice
from typing import overload

from tmda import limits, result
from tmda.algorithms import ALGORITHMS, Switches, default_to_play, playable
from tmda.errors import InputError
from tmda.graph import Graph
from tmda.textbook import events
from tmda.textbook.instance import Instance, SearchPath
from tmda.textbook.searches import SEARCHES
from tmda.textbook.state import SearchState, State
from tmda.textbook.tmda import TMDA


class TraceTooLongError(InputError):
    """The run has more steps than can be recorded. The solver has no such limit."""


@dataclass(frozen=True, repr=False)
class Step:
    """`number` is its position in the trace. Each extraction starts an `iteration`, from 1.

    A step prints as its sentence, with the names of the nodes.
    """

    number: int
    iteration: int
    event: events.Event
    # Not a field, so that comparing steps and `dataclasses.asdict` leave the wording out.
    wording: InitVar["_Wording | None"] = None

    def __post_init__(self, wording: "_Wording | None") -> None:
        object.__setattr__(self, "_wording", wording)

    def __repr__(self) -> str:
        wording = vars(self)["_wording"]
        return f"<Step {self.number}: {wording.sentence(self.event) if wording else self.event}>"


class _Wording:
    """Words the steps of one run, once one of them is printed."""

    def __init__(self, run: "Trace") -> None:
        self._run = run

    def __getstate__(self) -> dict[str, "Trace"]:
        return {"_run": self._run}  # `sentence` is a closure, which cannot be pickled

    @cached_property
    def sentence(self) -> Callable[[events.Event], str]:
        from tmda.web.notebook.display import narrator_of

        return narrator_of(self._run)


@dataclass(frozen=True, eq=False, repr=False)
class Trace(Sequence[Step]):
    """The steps of one run, from `Started` at 0 to `Finished`.

    `costs` and `paths` give the answer as `tmda.solve` does. In the events, a node or an arc is
    its index in the graph, and costs are scaled to whole numbers.
    """

    graph: Graph
    source: int
    target: int
    algorithm: str
    switches: Switches  # those in effect
    steps: tuple[Step, ...]

    def __len__(self) -> int:
        return len(self.steps)

    @overload
    def __getitem__(self, index: int) -> Step: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Step, ...]: ...
    def __getitem__(self, index: int | slice) -> Step | tuple[Step, ...]:
        return self.steps[index]

    def __repr__(self) -> str:
        return f"<Trace: {self.title}, steps 0 to {len(self) - 1:,}, {len(self.front):,} paths>"

    def _repr_html_(self) -> str:
        from tmda.web.notebook.display import trace_html

        return trace_html(self)

    @property
    def title(self) -> str:
        return ALGORITHMS[self.algorithm].title

    @property
    def has_nqp_lists(self) -> bool:
        return issubclass(SEARCHES[self.algorithm], TMDA)

    @property
    def front(self) -> tuple[SearchPath, ...]:
        finished = self.steps[-1].event
        assert isinstance(finished, events.Finished)
        return finished.paths

    @property
    def costs(self) -> list[tuple[int | float, ...]]:
        return [self.graph.in_user_units(path.cost) for path in self.front]

    @property
    def paths(self) -> list[result.Path]:
        graph = self.graph
        positions = range(graph.arc_count) if graph.positions is None else graph.positions.tolist()
        return [
            result.Path(
                graph.in_user_units(path.cost),
                [graph.nodes[node] for node in path.nodes],
                [positions[arc] for arc in path.arcs],
            )
            for path in self.front
        ]

    def find(self, kind: type[events.Event], **fields: object) -> list[Step]:
        """The steps of one kind whose event has these values, as in `reason=Reason.BOUND`."""
        return [
            step
            for step in self.steps
            if isinstance(step.event, kind)
            and all(getattr(step.event, name) == value for name, value in fields.items())
        ]

    def states(self) -> Iterator[State]:
        """The state after each step. It is one object, changed in place as the steps go by."""
        key = SEARCHES[self.algorithm].key
        state = State(SearchState(key, self.has_nqp_lists), SearchState(key, self.has_nqp_lists))
        for step in self.steps:
            state.apply(step.event)
            yield state

    def state_after(self, number: int) -> State:
        return next(islice(self.states(), range(len(self))[number], None))


def trace(
    graph: Graph,
    source: Hashable,
    target: Hashable,
    *,
    algorithm: str = "auto",
    heuristic: bool = True,
    prune_by_bound: bool = True,
    prune_by_front: bool = True,
    shortcuts: bool = True,
    replacement: bool = True,
) -> Trace:
    """Run "t-mda", "mda", "t-bda", "bt-bda" or "boa" on a small graph, and record every step.

    "auto" is T-BDA for two objectives, and T-MDA otherwise. An algorithm ignores the switches that
    it does not have, and shortcuts need the heuristic. Every setting gives the right front, except
    that T-BDA without `replacement` may keep dominated shortcuts.

    >>> import tmda
    >>> graph = tmda.read("sample_graphs/shortcut.json")
    >>> run = tmda.trace(graph, "s", "t", algorithm="t-bda")
    >>> run.costs
    [(1, 10), (3, 4), (4, 3)]
    >>> [step.event.path.cost for step in run if type(step.event).__name__ == "Extracted"]
    [(0, 0), (1, 1), (2, 2), (3, 1)]

    Raises:
        InputError: for an unknown node, an algorithm that does not fit, or a run that is too long.
    """
    count = len(graph.objectives)
    if algorithm == "auto":
        algorithm = default_to_play(count)
    if algorithm not in playable(count):
        problem = (
            f"{ALGORITHMS[algorithm].title} needs two objectives, and this graph has {count}."
            if algorithm in playable()
            else f"There is no step-by-step version of {algorithm!r}."
        )
        raise InputError(f"{problem} Choose one of {', '.join(playable(count))}.")
    s, t = graph.nodes.find(source), graph.nodes.find(target)
    if max(len(graph.nodes), graph.arc_count) > limits.TRACE_STEPS:
        raise _too_long(f"This graph has more than {limits.TRACE_STEPS:,} nodes or arcs")

    wanted = Switches(heuristic, prune_by_bound, prune_by_front, shortcuts, replacement)
    switches = ALGORITHMS[algorithm].in_effect(wanted)
    search = SEARCHES[algorithm](Instance.of(graph, s, t), switches)
    happened = [events.Started(), *islice(search.run(), limits.TRACE_STEPS + 1)]
    if len(happened) - 1 > limits.TRACE_STEPS:
        raise _too_long(f"This run takes more than {limits.TRACE_STEPS:,} steps")
    # Sentences need only the run's settings and its last event. Steps that held the whole trace
    # would form a reference cycle, and keep the graph in memory until a garbage collection.
    wording = _Wording(Trace(graph, s, t, algorithm, switches, (Step(0, 0, happened[-1]),)))
    steps, iteration = [], 0
    for number, event in enumerate(happened):
        iteration += isinstance(event, events.Extracted)
        steps.append(Step(number, iteration, event, wording))
    return Trace(graph, s, t, algorithm, switches, tuple(steps))


def _too_long(cause: str) -> TraceTooLongError:
    return TraceTooLongError(
        f"{cause}, which is too many to step through. "
        "Get its front from the Solve page or `tmda solve`, or trace a smaller graph."
    )
