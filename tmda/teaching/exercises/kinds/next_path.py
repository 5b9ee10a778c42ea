"""What does nextQueuePath return? In a run of T-BDA, the same for nextCandidatePath2d."""

from tmda.graph import Graph
from tmda.teaching.exercises import graphs
from tmda.teaching.exercises.dice import Dice
from tmda.teaching.exercises.forms import NONE, PickOne
from tmda.teaching.exercises.moment import Moment, first_moment, questions_at
from tmda.teaching.exercises.question import Difficulty, Kind, Question, Table, Task
from tmda.textbook import events
from tmda.textbook.instance import SearchPath

_SHAPES = ([graphs.LADDER], [graphs.LADDER], [graphs.LADDER, graphs.HEXAGON])
_OBJECTIVES = (2, 2, 3)
# Which path is returned: the lexicographically first, a later one, or none. Repeats are weights.
_WINNERS = ("first first first none", "first first later later none", "first later later none")


def make(dice: Dice, difficulty: Difficulty) -> Question:
    asked = dice.pick(_WINNERS[difficulty].split())

    def wanted(moment: Moment) -> bool:
        if not applies(moment) or len(waiting := candidates(moment)) < 2:
            return False
        pruned = [bool(moment.objections(p)) for p in sorted(waiting, key=lambda p: p.cost)]
        return asked == (NONE if all(pruned) else "later" if pruned[0] else "first")

    runs = graphs.random_runs(dice, _SHAPES[difficulty], "t-mda", _OBJECTIVES[difficulty], 6)
    return Question((task(first_moment(runs, wanted)),))


def on_graph(graph: Graph, difficulty: Difficulty) -> list[Question]:
    return questions_at(
        graphs.run_on(graph, "t-mda"),
        applies,
        task,
        "No path is waiting in an NQP list when its node is extracted.",
    )


def applies(moment: Moment) -> bool:
    if moment.trace.has_nqp_lists:
        called = isinstance(moment.last, events.MadePermanent | events.SolutionFound)
    else:
        called = isinstance(moment.last, events.GammaSet)
    return called and any(p.arcs != moment.current.arcs for p in candidates(moment))


def candidates(moment: Moment) -> list[SearchPath]:
    """The paths that the call looks through, arc by arc."""
    trace, state, node = moment.trace, moment.state, moment.current.head
    if trace.has_nqp_lists:
        return [p for arc in sorted(state.nqp) for p in state.nqp[arc] if p.head == node]
    return [
        p.extended(arc, state.pi)
        for arc in trace.instance().incoming[node]
        for p in state.permanent[arc.tail][state.last_processed[arc.index] :]
    ]


def task(moment: Moment) -> Task:
    write, current, waiting = moment.write, moment.current, candidates(moment)
    step = moment.coming(events.Promoted, events.NoNextPath)
    best = step.event.path if isinstance(step.event, events.Promoted) else None
    pruned = {
        moment.key(p): f"{write.path(p)} is pruned, since {next(iter(objections.values()))}."
        for p in waiting
        if (objections := moment.objections(p))
    }
    labels = {moment.key(p): write.path(p) for p in waiting} | {NONE: "No path"}
    if best:
        right = {moment.key(p): _wins(moment, p) for p in waiting if p.cost == best.cost}
        lost = {
            moment.key(p): f"{write.path(p)} survives, but has c̄ = {write.cost(p.estimate)}."
            for p in waiting
        }
        lost |= pruned | {NONE: "Not every path is pruned."}
        wrong = {key: f"{why} {_wins(moment, best)}" for key, why in lost.items()}
    else:
        right = {NONE: " ".join(pruned.values())}
        wrong = {key: f"{why} No path survives the tests." for key, why in pruned.items()}

    node, lists = write.node(current.head), moment.trace.has_nqp_lists
    rows = [(write.arc(p.arcs[-1]), *moment.path_table("", [p]).rows[0]) for p in waiting]
    title = f"NQP lists of the arcs into {node}" if lists else f"Paths to {node} that it rebuilds"
    return Task(
        setting=f"{moment.trace.title} has extracted {write.path(current)}, and now looks for "
        f"{node}'s next path in the queue.",
        prompt=f"What does {'nextQueuePath' if lists else 'nextCandidatePath2d'} return?",
        shown=moment.pause(current),
        tables=(
            Table(title, ("arc", "path", "c", "c̄"), rows),
            *moment.pruning_tables(current.head),
        ),
        form=PickOne(labels),
        judge=moment.judge_choice(step, right, wrong),
        hint="Cross out each path that is pruned by now, remembering the path just extracted. Of "
        "the rest, take the lexicographically smallest.",
        solution=[moment.key(best) if best else NONE],
        solution_text=" or ".join(labels[key] for key in right),
    )


def _wins(moment: Moment, p: SearchPath) -> str:
    return (
        f"{moment.write.path(p)} survives, and no survivor comes lexicographically "
        f"before its c̄ = {moment.write.cost(p.estimate)}."
    )


KIND = Kind("nextQueuePath", make, on_graph)
