"""T-BDA: dominance in constant time, and rebuilding in place of lists."""

from tmda.teaching.lessons.lesson import Choice, Lesson, Part
from tmda.teaching.lessons.questions import DECREASE, INSERT, fate_of_path
from tmda.teaching.lessons.run import Run
from tmda.textbook import events
from tmda.textbook.events import Reason, Stage


def _gamma() -> Part:
    run = Run("nqp-lists", "t-bda", shortcuts=False)
    step, event = run.first(events.GammaSet, lambda e: e.before is not None)
    _, earlier = run.first(events.GammaSet, lambda e: e.path.head == event.path.head)
    node, (first, gamma) = run.node(event.path.head), event.path.cost
    # Made-up later paths, around the real γ*.
    options = {
        run.cost(cost): f"Its c₂ = {cost[1]} is not below γ*({node}) = {gamma}, so "
        f"{run.cost(event.path.cost)} covers it."
        for cost in [(first, gamma + 1), (first + 1, gamma)]
    }
    answer = run.cost((first + 5, gamma - 1))
    options[answer] = (
        f"Its c₂ = {gamma - 1} is below γ*({node}) = {gamma}, so it is better in c₂ than every "
        f"earlier path to {node}. Its c₁ needs no look."
    )
    return Part(
        title="One number per node",
        text=f"""
        T-BDA is the Targeted Biobjective Dijkstra Algorithm: T-MDA made faster for two objectives.
        This lesson runs it with one of its ideas, the shortcuts of lesson 7, switched off.

        The paths to one node are extracted in order of c₁. A later one is never better in c₁, so
        it must be better in c₂ than all before it. One number decides that: **γ*(v)**, read "gamma
        star", the c₂ of the path to v that was extracted last. It starts at ∞.

        **A path to v is pruned if c₂ ≥ γ*(v).** That is one comparison, however many paths v has.

        The first path to {node} was {run.path(earlier.path)}, with {run.cost(earlier.path.cost)}.
        Now {run.path(event.path)} has been extracted, with {run.cost(event.path.cost)}.
        """,
        action=f"Step forward once, and watch γ*({node}) fall.",
        figure=run.playing(step - 1, "graph", "queue", "permanent"),
        question=Choice(
            f"Which cost could a later path to {node} have, and pass this test?",
            options,
            answer,
            made_up=True,
        ),
    )


def _last_point() -> Part:
    run = Run("both-ends", "t-bda", shortcuts=False)
    # A path that only β₂ prunes, so that the question has one right answer.
    step = next(
        step
        for step, event in run.all(events.Pruned)
        if (event.stage, event.reason) == (Stage.PROPAGATION, Reason.FRONT)
        and event.path.cost[1] < run.state(step).gamma[event.path.head]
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
        that T-BDA, unlike T-MDA, repeats it when a path is extracted.

        T-MDA's β cut off a corner, but one cost is enough here, so β cuts off **two strips**:

        - **Above.** The front's last point came earlier, so its c₁ is no higher. If its c₂ is no
          higher either, it covers the path. Before there is one, the front's upper end does that.
        - **To the right.** The front's lower end has the least c₂ of all paths. So it dominates
          whatever has a higher c₁, and the search stops when c̄₁ gets there.

        Here β₂ began at {state.bound[1]}, and the front has reached
        {run.cost(state.front[-1].cost)}.
        """,
        action="Test the new path against β₂ and γ*, and answer. Then step forward.",
        figure=run.playing(step - 1, "graph", "costs", "permanent"),
        question=fate_of_path(run, step, (Reason.FRONT, Reason.NODE, INSERT, DECREASE)),
    )


def _rebuilding() -> Part:
    run = Run("nqp-lists", "t-bda", shortcuts=False)
    step, event = run.first(events.Deferred)
    kept_at, kept = run.first(events.MadePermanent, after=step)
    left, base = event.path, kept.path
    arc = left.arcs[-1]
    return Part(
        title="No lists: left out and rebuilt",
        text=f"""
        T-BDA has no NQP lists. A path that survives the tests but does not get its node's place in
        the queue, or loses it by decreaseKey, is **left out**. It is stored nowhere, because it can
        be **rebuilt** later from the path that it grew from, plus one arc.

        Here {run.path(left)} is left out. But {run.path(base)} is kept, so adding the arc
        {run.arc(arc)} gives it back: {run.cost(base.cost)} +
        {run.cost(run.graph.costs[arc].tolist())} = {run.cost(left.cost)}.

        This changes what is **permanent**. T-MDA keeps every extracted path, to test later paths
        against. T-BDA has γ* for that, and keeps paths only to rebuild from. So it keeps an
        extracted path only if at least one extension survived the tests.
        """,
        action=f"Go on to step {kept_at}, where {run.path(base)} becomes permanent. T-BDA decides "
        f"that after trying all its extensions. One was pruned, but {run.path(left)} survived.",
        figure=run.playing(step, "graph", "queue", "permanent"),
        question=Choice(
            "Suppose a path to b is extended when β₂ = 6 and γ*(m) = 4. It becomes permanent "
            "exactly if…",
            {
                "it was extracted, whatever its cost": "That is T-MDA's rule. Test the extensions "
                "along both arcs out of b.",
                "its c₂ is below 5": "Try c₂ = 4. The extension to m gets past β₂, but it faces a "
                "second test.",
                "its c₂ is below 4": "The arc b→t adds 9 to c₂, so β₂ always prunes that "
                "extension. The arc b→m adds 0, so that one gets past γ*(m) = 4 and β₂ if c₂ is "
                "below 4. One survivor is enough.",
                "both of its extensions survive": "The extension to t is always pruned. But how "
                "many have to survive?",
            },
            answer="its c₂ is below 4",
        ),
    )


def _row_of_example(run: Run, event: events.PathEvent) -> str:
    arc, cost = event.path.arcs[-1], event.path.cost
    last = run.graph.costs[arc].tolist()
    summed = f"{run.cost((cost[0] - last[0], cost[1] - last[1]))} + {run.cost(last)}"
    result = "survives, ► stays" if isinstance(event, events.CandidateFound) else "fails, ► moves"
    return f"| {run.arc(arc)} | {summed} = {run.cost(cost)} | {result} |"


def _pointers() -> Part:
    run = Run("nqp-lists", "t-bda", shortcuts=False)
    (first, promoted), (second, then) = run.all(events.Promoted)
    step, event = run.last_before(events.GammaSet, first)
    asked_at, asked = run.last_before(events.GammaSet, second)
    node = run.node(event.path.head)
    rebuilt = [e for n, e in run.all(events.PathEvent, after=step) if n < first]
    example = "\n        ".join(_row_of_example(run, event) for event in rebuilt)
    moving, staying = run.arc(asked.path.arcs[-1]), run.arc(then.path.arcs[-1])
    return Part(
        title="Pointers in place of lists",
        text=f"""
        Each arc u→v has a **pointer** ►, called lastProcessedPath, into u's permanent paths. It
        marks the next one to rebuild from.

        After an extraction at v, **nextCandidatePath2d** rebuilds the path at the pointer of each
        arc into v, and tests it with β₂ and γ*(v). If it fails, the pointer moves on and the next
        is tried. The best survivor enters the queue.

        Here γ*({node}) = {event.path.cost[1]}. Two paths survive, and the one that costs
        {run.cost(promoted.path.cost)} comes first:

        | Arc | Path at ► + arc | Result |
        |---|---|---|
        {example}
        """,
        action=f"Follow the example up to step {first}. Then go on to step {asked_at}, where "
        f"{run.path(asked.path)} has been extracted and γ*({node}) = {asked.path.cost[1]}.",
        figure=run.playing(step, "graph", "lists", "permanent"),
        question=Choice(
            f"Which pointers move next, after step {asked_at}?",
            {
                f"Only that of {moving}": f"It rebuilds {run.path(asked.path)} itself, whose c₂ is "
                f"not below γ*({node}) any more. {run.path(then.path)} with "
                f"{run.cost(then.path.cost)} survives and enters the queue, so its pointer stays.",
                f"Only that of {staying}": "Entering the queue does not move a pointer. Only "
                "failing a test does.",
                "Both of these": f"Rebuild both paths, and compare each c₂ with γ*({node}).",
                "Neither": f"γ*({node}) has fallen since the example, and a c₂ that equals it "
                "fails. Test both paths again.",
            },
            answer=f"Only that of {moving}",
        ),
    )


LESSON = Lesson(
    tab="T-BDA",
    title="T-BDA, with its shortcuts switched off until lesson 7",
    summary="Test dominance with one number, and rebuild paths from pointers",
    writers=(_gamma, _last_point, _rebuilding, _pointers),
    onward={"Compare it with BOA*, which queues every path": "compare?preset=boa"},
)
