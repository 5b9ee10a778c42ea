"""T-BDA: dominance in constant time, and pointers in place of lists."""

from tmda.teaching.exercises.kinds import new_path, next_path
from tmda.teaching.lessons.lesson import Choice, Feedback, Lesson, Part
from tmda.teaching.lessons.run import Run
from tmda.textbook import events
from tmda.textbook.events import Reason, Stage


def _gamma() -> Part:
    run = Run("nqp-lists", "t-bda", shortcuts=False)
    step, event = run.first(events.GammaSet, lambda e: e.before is not None)
    _, earlier = run.first(events.GammaSet, lambda e: e.path.head == event.path.head)
    node, (first, gamma) = run.node(event.path.head), event.path.cost
    options = {
        run.cost(cost): Feedback(
            cost[1] < gamma,
            f"Its c₂ = {cost[1]} is below γ*({node}) = {gamma}, so it is better in c₂ than every "
            f"earlier path to {node}. Its c₁ needs no look."
            if cost[1] < gamma
            else f"Its c₂ = {cost[1]} is not below γ*({node}) = {gamma}, so "
            f"{run.cost(event.path.cost)} covers it.",
        )
        # Made-up later paths, around the real γ*.
        for cost in [(first, gamma + 1), (first + 1, gamma), (first + 5, gamma - 1)]
    }
    return Part(
        title="One number per node",
        text=f"""
        T-BDA is the Targeted Biobjective Dijkstra Algorithm: T-MDA made faster for two objectives.

        The paths to one node are extracted in order of c₁. A later one is never better in c₁, so
        it must be better in c₂ than all before it. One number decides that: **γ*(v)**, read "gamma
        star", the c₂ of the path to v that was extracted last. It starts at ∞.

        **A path to v is pruned if c₂ ≥ γ*(v).** That is one comparison, however many paths v has.

        The first path to {node} cost {run.cost(earlier.path.cost)}. The second has just been
        extracted, and costs {run.cost(event.path.cost)}.
        """,
        action=f"Step forward once, and watch γ*({node}) fall.",
        figure=run.playing(step - 1, "graph", "queue", "permanent"),
        question=Choice(f"Which cost could a later path to {node} have, and survive?", options),
    )


def _last_point() -> Part:
    run = Run("both-ends", "t-bda", shortcuts=False)
    step = next(
        step
        for step, event in run.all(events.Pruned)
        if event.stage is Stage.PROPAGATION
        and list(run.moment(step).objections(event.path)) == [Reason.FRONT]
    )
    state = run.state(step)
    assert state.bound
    return Part(
        title="One number for the target",
        text=f"""
        The same idea serves the front. Its points arrive in order of c₁, so only the last one
        matters. T-BDA keeps one number, **β₂**. It starts as the bound's second cost, and falls to
        the c₂ of each new point.

        **A path is pruned if c̄₂ ≥ β₂**, where c̄₂ is the second cost of c̄. The test is so cheap
        that it is repeated when a path is extracted.

        Here β₂ began at {state.bound[1]}, and the front has reached
        {run.cost(state.front[-1].cost)}.
        """,
        action="Test the new path against β₂ and γ*, and answer. Then step forward.",
        figure=run.playing(step - 1, "graph", "costs", "queue", "permanent"),
        question=Choice.of(
            new_path.task(run.moment(step - 1), True), only=("insert", "decrease", "front", "node")
        ),
    )


def _pointers() -> Part:
    run = Run("nqp-lists", "t-bda", shortcuts=False)
    promotion, _ = run.first(events.Promoted)
    step, event = run.last_before(events.GammaSet, promotion)
    node = run.node(event.path.head)
    return Part(
        title="Pointers in place of lists",
        text=f"""
        T-BDA has no NQP lists. A path that loses its node's place in the queue is stored nowhere,
        since it can be **rebuilt**: it is a permanent path at a neighbour, plus one arc. So an
        extracted path is kept as permanent only if one of its extensions survived.

        Each arc u→v has a pointer, **lastProcessedPath**, into u's permanent paths. To refill v's
        place, **nextCandidatePath2d** rebuilds the path at each pointer. If β₂ or γ*(v) prunes it,
        the pointer moves on to the next. The best survivor enters the queue.

        {run.path(event.path)} has just been extracted, and γ*({node}) = {event.path.cost[1]}.
        """,
        action=f"For each arc into {node}, add its cost to the path after ►, and test the result. "
        "Answer, and then step forward.",
        figure=run.playing(step, "graph", "queue", "lists", "permanent"),
        question=Choice.of(next_path.task(run.moment(step))),
    )


LESSON = Lesson(
    "T-BDA",
    "T-BDA: dominance in constant time",
    (_gamma, _last_point, _pointers),
    {"Compare it with BOA*, which queues every path": "compare?preset=boa"},
)
