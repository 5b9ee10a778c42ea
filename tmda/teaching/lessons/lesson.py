"""What a lesson is made of. Its texts are Markdown, and hold nothing from a user."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from tmda.graph import Graph
from tmda.textbook.instance import Cost, SearchPath
from tmda.textbook.tracing import Trace


@dataclass(frozen=True)
class Choice:
    """A question with feedback for each of its `options`, one of which is the `answer`.

    It can be tried again, so a wrong option's feedback nudges and keeps the answer back. The costs
    of a question that is `made_up` are not those of the figure, and so light nothing there.
    """

    prompt: str
    options: Mapping[str, str]
    answer: str
    made_up: bool = False


@dataclass(frozen=True)
class TypeCost:
    """A question that takes a cost. `slips` explains likely wrong answers, and `hint` the rest."""

    prompt: str
    answer: Cost
    reason: str
    hint: str
    slips: Mapping[Cost, str]
    made_up: bool = False


@dataclass(frozen=True)
class Playing:
    """The player, at one step of a run."""

    trace: Trace
    step: int
    views: tuple[str, ...]


@dataclass(frozen=True)
class Replaying:
    """Replays side by side, of searches on a sample that is too large to step through."""

    sample: str
    algorithms: tuple[str, ...]


@dataclass(frozen=True)
class Point:
    """A mark in cost space. `kind` is a name from MARKS in web/plot/cost_marks.js.

    Pointing at it lights its `path`, and a click goes to the frame with the index `opens`.
    """

    cost: Sequence[float]
    kind: str
    label: str = ""
    path: SearchPath | None = None
    opens: int | None = None


@dataclass(frozen=True)
class SumLine:
    """The points whose weighted sum is `total`. The second weight must not be zero."""

    weights: tuple[float, float]
    total: float
    name: str


@dataclass(frozen=True, kw_only=True)
class Plot:
    """Cost space. All that the points in `shading` dominate is shaded, and `trail` is a line.

    With `names_paths`, each labelled point also shows the name of its path.
    """

    points: Sequence[Point]
    ringed: Point | None = None
    shading: Sequence[Cost] = ()
    trail: Sequence[Cost] = ()
    bound: Cost | None = None
    line: SumLine | None = None
    names_paths: bool = False


@dataclass(frozen=True, kw_only=True)
class Frame:
    """What a figure shows at one setting of its control, and a `reading` that says it in words.

    `values` are texts beside the graph's nodes. In place of a graph, a frame may show a `route` on
    a map, which is an index into the front of the figure's replay.
    """

    setting: str
    reading: str
    graph: Graph | None = None
    lit_arcs: Sequence[int] = ()
    lit_node: int | None = None
    values: Mapping[int, str] = field(default_factory=dict)
    route: int | None = None
    plot: Plot | None = None
    bars: Mapping[str, int] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Exploring:
    """A control that picks one of a few frames, which are all worked out beforehand."""

    control: Literal["slider", "buttons"]
    name: str
    frames: Sequence[Frame]
    start: int = 0
    axes: tuple[str, str] = ("c₁", "c₂")
    # Whether the axes hold every frame, so that they stand still while the control moves.
    has_fixed_axes: bool = True
    # The legend's own words for kinds of point, and for "trail".
    legend: Mapping[str, str] = field(default_factory=dict)
    replay: Replaying | None = None


@dataclass(frozen=True, kw_only=True)
class Part:
    """One screen: something to read, something to do with the figure, and a question."""

    title: str
    text: str
    action: str
    figure: Playing | Replaying | Exploring
    question: Choice | TypeCost


@dataclass(frozen=True, kw_only=True)
class Lesson:
    """`tab` is a short title, and `summary` says what a student can do afterwards.

    `onward` has links to follow then, by their labels.
    """

    tab: str
    title: str
    summary: str
    writers: tuple[Callable[[], Part], ...]
    onward: Mapping[str, str]

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        return tuple(write() for write in self.writers)
