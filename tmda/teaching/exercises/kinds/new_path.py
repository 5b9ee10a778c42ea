"""What happens to this new path?"""

from tmda.graph import Graph
from tmda.teaching.exercises import graphs
from tmda.teaching.exercises.dice import Dice
from tmda.teaching.exercises.forms import PickOne
from tmda.teaching.exercises.moment import Moment, first_moment, questions_at
from tmda.teaching.exercises.question import Difficulty, Kind, Question, Task
from tmda.textbook import events
from tmda.textbook.instance import SearchPath

_SHAPES = ([graphs.STRIP, graphs.WHEEL], [graphs.LADDER, graphs.HEXAGON], [graphs.HEXAGON])
_OBJECTIVES = (2, 2, 3)
_QUEUE_FATES: dict[type, str] = {
    events.Inserted: "insert",
    events.DecreasedKey: "decrease",
    events.Appended: "wait",
    events.Deferred: "wait",
}
_FATES = ("insert", "decrease", "wait", "bound", "front", "node")


def make(dice: Dice, difficulty: Difficulty) -> Question:
    asked = dice.pick(_FATES)

    def wanted(moment: Moment) -> bool:
        return can_ask(moment) and fate(moment.next) == asked and bool(moment.current.arcs)

    runs = graphs.random_runs(dice, _SHAPES[difficulty], "t-mda", _OBJECTIVES[difficulty])
    return Question((task(first_moment(runs, wanted), difficulty is Difficulty.EASY),))


def on_graph(graph: Graph, difficulty: Difficulty) -> list[Question]:
    return questions_at(
        graphs.run_on(graph, "t-mda"),
        lambda moment: can_ask(moment) and bool(moment.current.arcs),
        lambda moment: task(moment, difficulty is Difficulty.EASY),
        "No path beyond the source's own arcs is extended towards the target.",
    )


def applies(moment: Moment) -> bool:
    return isinstance(moment.last, events.Extended)


def can_ask(moment: Moment) -> bool:
    """A dead end is plain to see, and after a tie either path could hold the place in the queue."""
    if not applies(moment):
        return False
    new, queued = _new_and_queued(moment)
    return new.head in moment.state.pi and not (queued and queued.cost == new.cost)


def fate(event: events.Event) -> str:
    return event.reason.value if isinstance(event, events.Pruned) else _QUEUE_FATES[type(event)]


def task(moment: Moment, show_costs: bool) -> Task:
    write, outcome = moment.write, moment.trace[moment.number + 1]
    new, _ = _new_and_queued(moment)
    labels = _labels(moment, new)
    costs = f"c = {write.cost(new.cost)} and c̄ = {write.cost(new.estimate)}"
    happens = write.say(outcome.event)
    # Where several tests prune the path, each is right.
    right = {
        reason.value: f"{write.path(new)} is pruned, since {clause}."
        for reason, clause in moment.objections(new).items()
    } or {fate(outcome.event): happens}
    wrong = {
        key: f"The new path has {costs}. {_why_not(moment, key)} {happens}".replace("  ", " ")
        for key in labels
    }
    extracted = f"{write.path(moment.current)}, with c = {write.cost(moment.current.cost)},"
    return Task(
        setting=f"{moment.trace.title} has extracted {extracted} and extends it along the arc "
        f"{write.arc(new.arcs[-1])}." + (f" The new path has {costs}." if show_costs else ""),
        prompt=f"What happens to {write.path(new)}?",
        shown=moment.pause(new, shows_path_costs=show_costs),
        tables=(moment.queue_table(), *moment.pruning_tables(new.head)),
        form=PickOne(labels),
        judge=moment.judge_choice(outcome, right, wrong),
        hint="Try to prune it first: c̄ is tested at the target, and c at the path's own node. A "
        "path that survives is compared only with that node's path in the queue.",
        solution=[fate(outcome.event)],
        solution_text=", or ".join(labels[key] for key in right).replace("or Pruned", "or pruned"),
    )


def _new_and_queued(moment: Moment) -> tuple[SearchPath, SearchPath | None]:
    assert isinstance(moment.last, events.Extended)
    new = moment.last.path
    return new, next((q for q in moment.state.queue if q.head == new.head), None)


def _labels(moment: Moment, new: SearchPath) -> dict[str, str]:
    head, lists = moment.write.node(new.head), moment.trace.has_nqp_lists
    labels = {
        "insert": "Inserted into the queue",
        "decrease": f"decreaseKey: it takes {head}'s place in the queue",
        "wait": "Appended to an NQP list" if lists else "Left out for now, to be rebuilt later",
        "bound": "Pruned by the bound β",
        "front": "Pruned by the front" if lists else "Pruned by β₂",
        "node": f"Pruned by a permanent path at {head}" if lists else f"Pruned by γ*({head})",
    }
    if not lists:
        del labels["bound"]  # the first shortcut has taken its place before any path is extended
    return labels


def _why_not(moment: Moment, key: str) -> str:
    """Why the fate `key` is not the new path's, where the narration does not say."""
    new, queued = _new_and_queued(moment)
    state, head, cost = moment.state, moment.write.node(new.head), moment.write.cost
    if key in _QUEUE_FATES.values():
        if moment.objections(new):
            return "It never gets as far as the queue."
        return f"The queue holds only one path to {head}." if queued and key == "insert" else ""
    if key == "bound":
        assert state.bound
        return f"Its c̄ is below β = {cost(state.bound)} in some cost."
    if key == "front" and not moment.trace.has_nqp_lists:
        return f"Its c̄₂ is below β₂ = {moment.second(state.front[-1].cost)}."
    if key == "front":
        return "No point of the front dominates or equals its c̄."
    if moment.trace.has_nqp_lists:
        return f"No permanent path at {head} dominates or equals its c."
    return f"Its c₂ is below γ*({head}) = {moment.gamma(new.head)}."


KIND = Kind("Fate of a new path", make, on_graph)
