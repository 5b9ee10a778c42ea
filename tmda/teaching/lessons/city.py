"""What aiming at the target is worth, on the streets of Helsinki, and choosing a route."""

from tmda import samples
from tmda.algorithms import Switches
from tmda.teaching.exercises.kinds import KINDS
from tmda.teaching.lessons.lesson import (
    Choice,
    Exploring,
    Frame,
    Lesson,
    Part,
    Plot,
    Point,
    Replaying,
    SumLine,
)
from tmda.textbook import events
from tmda.textbook.instance import Instance, saved_ends
from tmda.textbook.tmda import TMDA

_REPLAY = Replaying(samples.HELSINKI, ("t-mda", "mda"))
# In metres on main roads.
_BUDGETS = range(0, 1201, 50)


def _helsinki() -> Part:
    return Part(
        title="Why all this matters",
        text="""
        These are the streets of central Helsinki. A cyclist wants a route that is short, and that
        avoids main roads and cobbles. That makes three objectives, and thousands of nodes.

        Two searches look for the same front. Both use π to prune, with the same three tests.
        **T-MDA** takes paths from its queue in order of c̄, and **MDA** in order of c.

        There are too many steps to read, so this is a **replay**. A node lights up when a path to
        it is extracted, and its shade shows how many paths it has had. The plot of the front shows
        two of the three costs, so a point that looks dominated is better in the third.
        """,
        action="Watch the replay. Compare how much of the city each search lights up, and when its "
        "front gets its first point. Then pick a point of the front to see that route.",
        figure=_REPLAY,
        question=Choice(
            "Why does T-MDA extract far fewer paths?",
            {
                "It finds fewer points": "Play both searches to the end, and compare the sizes of "
                "their fronts.",
                "It reaches t early": "In order of c, MDA spreads out from s in all directions, "
                "and has no front to prune with until it gets to t. In order of c̄, T-MDA has "
                "points on its front almost at once. That is what the T for “targeted” buys.",
                "It keeps only one path": "Look at the shades on its map: many nodes have had "
                "several paths. Then watch the two fronts near the start of the replay.",
            },
            answer="It reaches t early",
        ),
    )


def _front() -> list[tuple[float, ...]]:
    """In metres, and in lexicographic order, as the replay has it."""
    city = samples.load(samples.HELSINKI)
    *_, end = TMDA(Instance.of(city, *saved_ends(city)), Switches()).run()
    assert isinstance(end, events.Finished)
    return [city.in_user_units(path.cost) for path in end.paths]


def _within(budget: int, front: list[tuple[float, ...]]) -> Frame:
    allowed = [route for route, (_, busy, _) in enumerate(front) if busy <= budget]
    points = [
        Point(cost[:2], "solution" if cost[1] <= budget else "unaffordable") for cost in front
    ]
    route = allowed[0] if allowed else None
    if route is None:
        least = min(busy for _, busy, _ in front)
        reading = f"No route is within this budget. The least on main roads is {least:,.0f} m."
    else:
        length, busy, cobbles = front[route]
        extra = length - front[0][0]
        price = f"That is {extra:,.0f} m more than" if extra else "It is"
        reading = (
            f"The best route is **{length:,.0f} m** long, with {busy:,.0f} m on main roads and "
            f"{cobbles:,.0f} m on cobbles. {price} the shortest of all."
        )
        points[route] = Point((length, busy), "solution", "your route")
    ringed = None if route is None else points[route]
    plot = Plot(points=points, ringed=ringed, line=SumLine((0, 1), budget, "the budget"))
    return Frame(setting=f"{budget:,} m on main roads", reading=reading, route=route, plot=plot)


def _choosing() -> Part:
    front = _front()
    frames = [_within(budget, front) for budget in _BUDGETS]
    return Part(
        title="Choose your route",
        text=f"""
        The search found {len(front)} efficient routes, and a cyclist can ride only one. No
        algorithm can say which is best. That is a matter of taste, and the front is the menu.

        One way to choose is a **budget**: the most that you will put up with in one objective.
        Rule out the routes above it, and take the shortest that is left.

        You need no new search when you change your mind, and you see the price of each wish
        before you make it. Unlike a weighted sum, budgets can reach every point of the front.
        """,
        action="Lower the budget, and watch the route change. How much of the main roads can you "
        "avoid for less than 50 m of detour? Where does it get dear?",
        figure=Exploring(
            control="slider",
            name="At most",
            frames=frames,
            start=len(frames) - 1,
            axes=("length (m)", "on main roads (m)"),
            legend={"solution": "within the budget"},
            replay=_REPLAY,
        ),
        question=Choice(
            "The city has countless routes that are not on the front. Could one of them be within "
            "your budget, and shorter than the route that you chose?",
            {
                "Yes, if it has more cobbles": "Such a route is dominated by one on the front. "
                "What do you know about that one's length, and its metres on main roads?",
                "Yes, if the budget lies between two points": "Suppose a route lay in that gap, "
                "and were shorter. What would dominate it?",
                "No, whatever the budget": "Some route of the front covers it. That one is within "
                "the budget too, and no longer, so you would have chosen it. One search answers "
                "every budget.",
            },
            answer="No, whatever the budget",
        ),
    )


LESSON = Lesson(
    tab="A city",
    title="A real search, on the streets of Helsinki",
    summary="Say why aiming at the target saves work, and choose a route within a budget",
    writers=(_helsinki, _choosing),
    onward={
        "Practise everything": f"exercises?kinds={','.join(KINDS)}&difficulty=medium&seed=new",
        "Race T-MDA and MDA on a larger graph": "compare?experiment=t-mda-mda",
    },
)
