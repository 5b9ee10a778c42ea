"""T-BDA in full: the student also finds each shortcut, rebuilds paths and applies the stop rule."""

from collections.abc import Iterator
from functools import partial

from tmda.graph import Graph
from tmda.teaching.exercises import graphs
from tmda.teaching.exercises.dice import Dice
from tmda.teaching.exercises.forms import NONE, PickOne, TypeVectors
from tmda.teaching.exercises.kinds import extraction, next_path, shortcut
from tmda.teaching.exercises.kinds.run import all_decisions, ask_about_new_path, decisions
from tmda.teaching.exercises.moment import Moment
from tmda.teaching.exercises.question import Difficulty, Kind, Question, Table, Task, Verdict
from tmda.teaching.exercises.vectors import Vector, in_units
from tmda.textbook import events
from tmda.textbook.instance import SearchPath
from tmda.textbook.tracing import Trace

_SHAPES = (graphs.WHEEL, graphs.WHEEL, graphs.LADDER)
# Few random graphs both rebuild a path and reach the stop rule. These do, on the shapes above.
_EXAMPLES = (
    (
        "su18 sv26 sw34 vu81 wv71 ut52 vt25 wt44",
        "su53 sv65 sw54 uv81 vw72 ut18 vt52 wt81",
        "su54 sv47 sw63 uv61 wv81 ut35 vt81 wt71",
        "su71 sv25 sw71 uv63 vw43 ut17 vt81 wt61",
        "su53 sv71 sw45 vu62 vw53 ut81 vt17 wt81",
    ),
    (
        "su61 sv18 sw81 uv81 vw53 ut17 vt45 wt81",
        "su71 sv35 sw53 vu34 wv61 ut34 vt81 wt16",
        "su54 sv71 sw81 vu81 wv34 ut71 vt25 wt72",
        "su62 sv53 sw27 uv62 vw63 ut81 vt16 wt71",
        "su86 sv44 sw27 vu25 wv17 ut12 vt44 wt72",
    ),
    (
        "su55 sv71 vu53 uw62 vw74 vx26 xw18 wt11 xt36",
        "su34 sv27 uv12 uw53 ux47 vx54 wx43 wt17 xt72",
        "su72 sv34 uv21 uw52 vw17 vx71 xw63 wt44 xt44",
        "su71 sv44 uv81 uw54 ux26 vx53 xw23 wt13 xt27",
        "su45 sv18 uv71 uw81 ux17 vx82 xw71 wt81 xt36",
        "su61 sv46 uv63 uw45 ux71 vx71 xw25 wt35 xt81",
    ),
)
# Each level is longer than the one before, and than a medium question of the kind `run`.
_DECISIONS = (range(19, 23), range(23, 29), range(29, 41))
_AFTER_EXTRACTION = {
    "stop": "The search stops",
    "drop": "The path is dropped, but the search goes on",
    "keep": "The path passes both tests",
}


def make(dice: Dice, difficulty: Difficulty) -> Question:
    runs = graphs.varied_runs(dice, _SHAPES[difficulty], _EXAMPLES[difficulty], "t-bda")
    ask = partial(_ask, difficulty)
    questions = (
        Question(tuple(decisions(run, ask)), run, shows_length=False)
        for run in runs
        if run.find(events.Stopped) and run.find(events.Promoted) and len(run.front) > 1
    )
    return next(q for q in questions if len(q.tasks) in _DECISIONS[difficulty])


def on_graph(graph: Graph, difficulty: Difficulty) -> list[Question]:
    run = graphs.run_on(graph, "t-bda")
    return [Question(all_decisions(run, partial(_ask, difficulty)), run, shows_length=False)]


def _ask(difficulty: Difficulty, moment: Moment) -> Iterator[Task | str]:
    easy, last, coming = difficulty is Difficulty.EASY, moment.last, moment.next
    reached_target = (offered := _offered(last)) and not offered.shortcut
    if reached_target or isinstance(last, events.Exhausted):
        yield moment.write.say(last)
    if extraction.applies(moment):
        yield extraction.task(moment, show_estimates=difficulty is not Difficulty.HARD)
    elif isinstance(last, events.Extracted) and last.path.arcs:
        yield _test_extracted(moment)
    elif next_path.applies(moment):
        yield _rebuild(moment)
    elif (path := _offered(coming)) and path.shortcut:
        yield _find_shortcut(moment, path)
        if shortcut.applies(moment):
            yield shortcut.task(moment, Difficulty.EASY)  # which repeats the cost just found
    else:
        yield from ask_about_new_path(moment, show_costs=easy)


def _offered(event: events.Event) -> SearchPath | None:
    return event.path if isinstance(event, events.SolutionFound | events.ShortcutRejected) else None


def _test_extracted(moment: Moment) -> Task:
    write, p, state = moment.write, moment.current, moment.state
    assert state.bound
    first = f"c̄₁ = {write.value(p.estimate[0], 0)}"
    second = f"c̄₂ = {moment.second(p.estimate)}"
    bound, limit = write.value(state.bound[0], 0), moment.second(state.front[-1].cost)
    step = moment.trace[moment.number]
    if isinstance(moment.next, events.Stopped):
        key, step = "stop", moment.trace[moment.number + 1]
        reason = (
            f"Its {first} is not below β₁ = {bound}. No later path has a lower c̄₁, so none can "
            "be efficient, and the search stops before any other test."
        )
    else:
        key = "keep" if p.estimate[1] < state.front[-1].cost[1] else "drop"
        reason = f"Its {first} is below β₁ = {bound}, so the search goes on. Its {second} is " + (
            f"below β₂ = {limit}, so the path passes."
            if key == "keep"
            else f"not below β₂ = {limit}, so the path is dropped."
        )
    return Task(
        setting=f"T-BDA has extracted {write.path(p)}, with c̄ = {write.cost(p.estimate)}.",
        prompt="What do the tests on extraction decide?",
        shown=moment.pause(p),
        tables=(moment.front_table(), Table("Limits", (), [("β₁", bound), ("β₂", limit)])),
        form=PickOne(_AFTER_EXTRACTION),
        judge=moment.judge_choice(step, {key: reason}, dict.fromkeys(_AFTER_EXTRACTION, reason)),
        hint="The stop rule comes first, and compares c̄₁ with β₁. Then c̄₂ is compared with β₂, "
        "which has fallen to the second cost of the front's last point.",
        solution=[key],
        solution_text=_AFTER_EXTRACTION[key],
    )


def _rebuild(moment: Moment) -> Task:
    write, current = moment.write, moment.current
    step, node = moment.coming(events.Promoted, events.NoNextPath), write.node(current.head)
    best = step.event.path if isinstance(step.event, events.Promoted) else None
    lines = [
        f"{write.path(p)} costs {write.cost(p.cost)}, and "
        + next((f"is pruned, since {why}." for why in moment.objections(p).values()), "survives.")
        for p in next_path.candidates(moment)
    ]
    lines.append(f"So it returns {write.path(best) if best else 'no path'}.")
    solution = write.cost(best.cost) if best else NONE
    return Task(
        setting=f"T-BDA has extracted {write.path(current)} and set γ*({node}). Now "
        f"nextCandidatePath2d rebuilds paths to {node}, from the pointer ► of each arc into it.",
        prompt="What does the path that it returns cost?",
        shown=moment.pause(current),
        tables=(_pointer_table(moment), *moment.pruning_tables(current.head)),
        form=TypeVectors(moment.trace.graph, ("c",), or_none=True),
        judge=partial(_judge_cost, moment.trace, step.number, best, "\n".join(lines)),
        hint="Add the arc's cost to each permanent path, from the pointer on. Cross out what "
        "β₂ or γ* prunes, and take the lexicographically smallest of the rest.",
        solution=[solution],
        solution_text=f"c = {solution}" if best else "No path",
    )


def _pointer_table(moment: Moment) -> Table:
    trace, write, state = moment.trace, moment.write, moment.state
    rows: list[tuple[str, ...]] = []
    for arc in trace.instance().incoming[moment.current.head]:
        paths = [(write.path(p), write.cost(p.cost)) for p in state.permanent[arc.tail]]
        pointer = state.last_processed[arc.index]
        if pointer == len(paths):
            paths.append(("(end)", ""))
        for i, (name, cost) in enumerate(paths):
            marked = f"► {name}" if i == pointer else name
            rows.append(("" if i else write.arc(arc.index), marked, cost))
    return Table("Permanent paths at each arc's tail", ("arc", "path", "c"), rows)


def _find_shortcut(moment: Moment, found: SearchPath) -> Task:
    write, current, graph = moment.write, moment.current, moment.trace.graph
    onward = found.arcs[len(current.arcs) :]
    terms = [current.cost, *(tuple(graph.costs[arc].tolist()) for arc in onward)]
    reason = (
        f"The way on with the lowest c₁, and then the lowest c₂, gives {write.path(found)}. It "
        f"costs {' + '.join(map(write.cost, terms))} = {write.cost(found.cost)}."
    )
    name = write.path(current) if current.arcs else f"the empty path at {write.node(current.head)}"
    return Task(
        setting=f"T-BDA has extracted {name}, with c = {write.cost(current.cost)}. It now "
        "takes that path's shortcut to the target.",
        prompt="What does the whole shortcut cost?",
        shown=moment.pause(current),
        form=TypeVectors(graph, ("c",)),
        judge=partial(_judge_cost, moment.trace, moment.number + 1, found, reason),
        hint="A shortcut goes on by the lexicographically cheapest way. The first cost of π tells "
        "you which way is cheapest in c₁. Add up c₂ along that same way: the second cost of π may "
        "belong to another one.",
        solution=[write.cost(found.cost)],
        solution_text=f"c = {write.cost(found.cost)}",
    )


def _judge_cost(
    run: Trace, step: int, path: SearchPath | None, reason: str, given: list[Vector]
) -> Verdict:
    return Verdict(given == ([in_units(run.graph, path.cost)] if path else []), reason, run, step)


KIND = Kind("T-BDA in full", make, on_graph, needs_feedback=True)
