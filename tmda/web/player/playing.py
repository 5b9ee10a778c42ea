"""From a link to the runs that it names. The app and the course site both play by these rules."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from tmda import samples
from tmda.algorithms import ALGORITHMS, SWITCHES, Switches, default_to_play
from tmda.analysis.reach import reached_from
from tmda.errors import InputError
from tmda.formats.link import encode_graph
from tmda.generate import GENERATORS
from tmda.graph import Graph
from tmda.teaching import what_if
from tmda.teaching.player_link import Side, switches_in
from tmda.textbook.tracing import Trace, TraceTooLongError, trace
from tmda.web.editor.draft import fits_editor

TOO_LONG = "The run would have too many steps to play."
# The player's Panels menu offers the pseudocode, the queue and the lists.
NEWCOMERS_VIEWS = ("graph", "costs")
# The paper's own algorithms have buttons, and the others are in a menu.
ALWAYS_IN_SIGHT = ("t-mda", "t-bda")


def graph_fields(query: Mapping[str, str]) -> dict[str, str]:
    """The part of an address that names a graph. It is empty if there is none."""
    settings = GENERATORS[kind].parameters if (kind := query.get("generate")) in GENERATORS else ()
    for names in (
        ["graph"],
        ["sample"],
        ["generate", *(setting.name for setting in settings)],
        ["upload", "read"],
    ):
        if query.get(names[0]):
            return {name: query[name] for name in names if name in query}
    return {}


def generator_in(fields: Mapping[str, str]) -> tuple[str, dict[str, int]]:
    """The generator and its settings, from `graph_fields` that name no sample and hold no graph."""
    if "generate" not in fields:
        raise InputError("This link holds no graph. Copy one with Share, or upload the file.")
    settings = {name: text for name, text in fields.items() if name != "generate"}
    for name, text in settings.items():
        if not (text.isascii() and text.isdigit() and len(text) < 20):
            raise InputError(f"The link's {name} must be a whole number, and is {text[:30]!r}.")
    return fields["generate"], {name: int(text) for name, text in settings.items()}


def default_sample(query: Mapping[str, str]) -> str:
    """The story, except that a link which says how to run but names no graph, as in `/?step=12`,
    is about the counterexample."""
    is_story = not query or query.get("sample") == samples.STORY
    return samples.STORY if is_story else samples.COUNTEREXAMPLE


def usual_ends(graph: Graph) -> tuple[int | None, int | None]:
    """Most files name no query. In a small graph, nodes called s and t stand in, or else the
    first node and the last that it reaches."""
    if not graph.arc_count or not fits_editor(graph):
        return graph.source, graph.target
    index = {graph.name(node): node for node in range(len(graph.nodes))}
    source = index.get("s", int(graph.tails[0])) if graph.source is None else graph.source
    if graph.target is not None:
        return source, graph.target
    if "t" in index:
        return source, index["t"]
    return source, reached_from(graph, source)[-1]


def side_in(
    query: Mapping[str, str], graph: Graph, sample: str, offered: Sequence[str]
) -> tuple[Side, list[str]]:
    """How to run the graph, and what is wrong with the link. `sample` is its name, if it is one."""
    is_sample = sample in samples.names()
    usual = samples.algorithm_for(sample) if is_sample else default_to_play(len(graph.objectives))
    algorithm, switches, problems = query.get("algorithm", usual).lower(), Switches(), []
    if algorithm not in offered:
        title = ALGORITHMS[usual].title
        problems.append(f"{algorithm!r} cannot run on this graph, so this is {title}.")
        algorithm = usual
    try:
        switches = switches_in(query)
    except InputError as error:
        problems.append(str(error))
    return Side(algorithm, switches), problems


@dataclass(frozen=True)
class Played:
    """The runs that a page plays, with the costs that the visitor changed."""

    runs: list[Trace]
    changes: tuple[str, ...]
    what_if: dict[str, Any] | None
    # Why the last change in the address was not made.
    refusal: str


def play(
    traced: Callable[[Side, tuple[str, ...]], Trace | None],
    sides: Sequence[Side],
    asked: tuple[str, ...],
) -> Played | None:
    """The runs with the `asked` changes, or without the last, or without any, whichever first
    plays. None if a run is too long even so. `traced` is `trace_or_none` on the graph."""

    def run(side: Side, changes: tuple[str, ...]) -> Trace:
        if found := traced(side, changes):
            return found
        raise InputError(TOO_LONG)

    refusal = ""
    for changes in dict.fromkeys([asked, asked[:-1], ()]):
        try:
            runs = [run(side, changes) for side in sides]
            before = run(sides[0], changes[:-1]) if changes else None
        except InputError as error:
            refusal = refusal or f"The change was not made. {error}"
        else:
            answer = what_if.answer(changes, before, runs[0]) if before else None
            return Played(runs, changes, answer, refusal)
    return None


def trace_or_none(
    graph: Graph, source: int, target: int, side: Side, changes: tuple[str, ...] = ()
) -> Trace | None:
    """None if the run is too long. Raises InputError if a change does not fit."""
    graph, ends = what_if.with_changes(graph, changes), (graph.nodes[source], graph.nodes[target])
    try:
        return trace(graph, *ends, algorithm=side.algorithm, **asdict(side.switches))
    except TraceTooLongError:
        return None


def query_of(run: Trace) -> dict[str, str] | None:
    """The fields of a link that plays this run. None if no link can hold it."""
    if run.has_own_pi or run.has_own_bound:
        return None
    try:
        graph = encode_graph(replace(run.graph, source=run.source, target=run.target))
    except InputError:
        return None
    offered = ALGORITHMS[run.algorithm].switches
    wanted = {name: getattr(run.switches, name) or name not in offered for name in SWITCHES}
    return {"graph": graph} | Side(run.algorithm, Switches(**wanted)).query
