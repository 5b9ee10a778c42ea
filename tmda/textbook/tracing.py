"""Record a run of a textbook algorithm, step by step."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import InitVar, dataclass, replace
from functools import cached_property
from itertools import islice
from typing import overload

import numpy as np

from tmda import limits, result
from tmda.algorithms import ALGORITHMS, SWITCHES, Switches, default_to_play, playable
from tmda.errors import InputError
from tmda.graph import Graph
from tmda.textbook import events, own_guidance
from tmda.textbook.instance import Cost, Instance, SearchPath
from tmda.textbook.own_guidance import Heuristic, Vector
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
    its index in the graph, and costs are scaled to whole numbers. `notes` say what is wrong with a
    heuristic or a bound of your own, and which switch had no effect.
    """

    graph: Graph
    source: int
    target: int
    algorithm: str
    switches: Switches  # those in effect
    steps: tuple[Step, ...]
    notes: tuple[str, ...] = ()
    has_own_pi: bool = False
    has_own_bound: bool = False

    def __len__(self) -> int:
        return len(self.steps)

    @overload
    def __getitem__(self, index: int) -> Step: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Step, ...]: ...
    def __getitem__(self, index: int | slice) -> Step | tuple[Step, ...]:
        return self.steps[index]

    def __repr__(self) -> str:
        summary = f"<Trace: {self.title}, steps 0 to {len(self) - 1:,}, {len(self.front):,} paths>"
        return "\n".join([summary, *self.notes])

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
    def has_gamma(self) -> bool:
        """Whether it tests dominance with one number for each node, γ*."""
        return ALGORITHMS[self.algorithm].biobjective

    @property
    def has_one_path_per_node(self) -> bool:
        """Whether its queue holds at most one path for each node."""
        return self.algorithm not in ("boa", "martins", "namoa")

    @property
    def has_preprocessing(self) -> bool:
        """Without preprocessing there is no π, no c̄ and no β."""
        return self.algorithm != "martins"

    @property
    def queue_order(self) -> str:
        return "c" if self.algorithm in ("mda", "martins") else "c̄"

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
        return [
            result.Path.along(self.graph, self.source, np.array(path.arcs, np.int32), path.cost)
            for path in self.front
        ]

    def instance(self) -> Instance:
        return Instance.of(self.graph, self.source, self.target)

    def with_events(self, happened: Iterable[events.Event]) -> "Trace":
        """A run with the same settings, in which these events follow the start."""
        wording, iteration = _Wording(self), 0
        steps = [Step(0, 0, events.Started(), wording)]
        for event in happened:
            iteration += isinstance(event, events.Extracted)
            steps.append(Step(len(steps), iteration, event, wording))
        return replace(self, steps=tuple(steps))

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
    heuristic: bool | Heuristic = True,
    bound: Vector | None = None,
    prune_by_bound: bool = True,
    prune_by_front: bool = True,
    shortcuts: bool = True,
    replacement: bool = True,
) -> Trace:
    """Run an algorithm on a small graph, and record every step.

    The algorithms are "martins", "namoa", "t-mda", "mda", and for two objectives "t-bda", "bt-bda"
    and "boa". "auto" is T-BDA for two objectives, and T-MDA otherwise. Shortcuts need the
    heuristic. Every setting of the switches gives the right front, except that T-BDA without
    `replacement` may keep dominated shortcuts.

    `heuristic` may be a π of your own: a dict or a function that gives a vector for each node.
    `bound` is a β of your own. With either, "auto" is T-MDA. The search trusts them, and the
    trace's `notes` say where they are wrong.

    >>> import tmda
    >>> graph = tmda.read("sample_graphs/shortcut.json")
    >>> run = tmda.trace(graph, "s", "t", algorithm="t-bda")
    >>> run.costs
    [(1, 10), (3, 4), (4, 3)]
    >>> [step.event.path.cost for step in run if type(step.event).__name__ == "Extracted"]
    [(0, 0), (1, 1), (2, 2), (3, 1)]

    Raises:
        InputError: for an unknown node, an argument that does not fit, or a run that is too long.
    """
    own_pi = heuristic if isinstance(heuristic, Mapping) or callable(heuristic) else None
    wanted = _switches(
        heuristic=own_pi is not None or heuristic,
        prune_by_bound=prune_by_bound,
        prune_by_front=prune_by_front,
        shortcuts=shortcuts,
        replacement=replacement,
    )
    count, is_guided = len(graph.objectives), own_pi is not None or bound is not None
    if algorithm == "auto":
        algorithm = "t-mda" if is_guided else default_to_play(count)
    _check_fits(algorithm, count)
    s, t = graph.nodes.find(source), graph.nodes.find(target)
    if max(len(graph.nodes), graph.arc_count) > limits.TRACE_STEPS:
        raise _too_long(f"This graph has more than {limits.TRACE_STEPS:,} nodes or arcs")

    instance, row = Instance.of(graph, s, t), ALGORITHMS[algorithm]
    notes = [
        f"{row.title} has no switch {name}, so turning it off changes nothing."
        for name in SWITCHES
        if not getattr(wanted, name) and name not in row.switches
    ]
    if own_pi is not None:
        _check_takes(algorithm, "heuristic", "heuristic")
        instance.own_pi, rounding = own_guidance.read_heuristic(graph, own_pi)
        notes += rounding + own_guidance.notes_on_heuristic(graph, instance, instance.own_pi)
    if bound is not None:
        _check_takes(algorithm, "prune_by_bound", "bound")
        if not wanted.prune_by_bound:
            raise InputError("`bound=` has no use with `prune_by_bound=False`. Leave one out.")
        instance.own_bound = own_guidance.read_bound(graph, bound)

    switches = row.in_effect(wanted)
    happened = list(islice(SEARCHES[algorithm](instance, switches).run(), limits.TRACE_STEPS + 1))
    if len(happened) > limits.TRACE_STEPS:
        raise _too_long(f"This run takes more than {limits.TRACE_STEPS:,} steps")
    # Sentences need only the run's settings, its π and its answer. Steps that held the whole trace
    # would form a reference cycle, and keep the graph in memory until a garbage collection.
    needed = (e for e in happened if isinstance(e, events.HeuristicSet | events.Finished))
    outline = Trace(
        graph,
        s,
        t,
        algorithm,
        switches,
        tuple(Step(0, 0, event) for event in needed),
        has_own_pi=own_pi is not None,
        has_own_bound=bound is not None,
    )
    if is_guided:
        notes += _notes_on_result(outline, instance.own_bound)
    return replace(outline, notes=tuple(notes)).with_events(happened)


def _switches(**given: object) -> Switches:
    for name, value in given.items():
        if not isinstance(value, int | np.bool_ | np.integer) or value not in (0, 1):
            own = ", or a dict or a function that gives π for each node" * (name == "heuristic")
            raise InputError(f"`{name}=` is {value!r:.60}. It must be True or False{own}.")
    return Switches(**{name: bool(value) for name, value in given.items()})


def _check_fits(algorithm: str, count: int) -> None:
    if algorithm not in playable(count):
        problem = (
            f"{ALGORITHMS[algorithm].title} needs two objectives, and this graph has {count}."
            if algorithm in playable()
            else f"There is no step-by-step version of {algorithm!r}."
        )
        raise InputError(f"{problem} Choose one of {', '.join(playable(count))}.")


def _check_takes(algorithm: str, switch: str, what: str) -> None:
    """Refuse a user's own heuristic or bound, unless the algorithm can use it."""
    takers = [
        name
        for name, row in ALGORITHMS.items()
        if switch in row.switches and "shortcuts" not in row.switches
    ]
    if algorithm not in takers:
        row = ALGORITHMS[algorithm]
        why = "needs the trees of its own preprocessing" if switch in row.switches else "uses none"
        raise InputError(
            f"{row.title} cannot take your {what}, since it {why}. "
            f"Choose one of {', '.join(takers)}."
        )


def _notes_on_result(run: Trace, own_bound: Cost | None) -> list[str]:
    try:
        true = trace(run.graph, run.graph.nodes[run.source], run.graph.nodes[run.target])
    except TraceTooLongError:
        return ["The result was not checked, since the usual run is too long. Use `tmda.solve`."]
    return own_guidance.notes_on_result(run.graph, run.front, true.front, own_bound)


def _too_long(cause: str) -> TraceTooLongError:
    return TraceTooLongError(
        f"{cause}, which is too many to step through. "
        "Get its front from the Solve page or `tmda solve`, or trace a smaller graph."
    )
