"""Dominance, and why weighted sums are not enough."""

from tmda.teaching.lessons.graphs import every_path
from tmda.teaching.lessons.lesson import Choice, Exploring, Lesson, Part, Plot, SumLine
from tmda.teaching.lessons.run import Run
from tmda.textbook.instance import SearchPath, covers

_WEIGHT_TOTAL = 10


def dominating(path: SearchPath, paths: list[SearchPath]) -> list[SearchPath]:
    return [other for other in paths if covers(other.cost, path.cost) and other.cost != path.cost]


def _standing(run: Run, path: SearchPath, paths: list[SearchPath]) -> str:
    """What a path dominates, and what dominates it."""

    def listed(some: list[SearchPath]) -> str:
        return " and ".join(f"{run.path(p)} {run.cost(p.cost)}" for p in some) or "no path"

    beaten = [other for other in paths if path in dominating(other, paths)]
    return (
        f"{run.path(path)} costs {run.cost(path.cost)}. It dominates {listed(beaten)}, and is "
        f"dominated by {listed(dominating(path, paths))}."
    )


def _weighted_sums(paths: list[SearchPath], weight: int) -> list[int]:
    """Each path's sum, with `weight` on its first cost and the rest of the total on its second."""
    return [weight * p.cost[0] + (_WEIGHT_TOTAL - weight) * p.cost[1] for p in paths]


def _adding_up(run: Run, paths: list[SearchPath]) -> Exploring:
    points = [run.point(p, "path", i) for i, p in enumerate(paths)]
    frames = []
    for path, point in zip(paths, points, strict=True):
        terms = " + ".join(run.cost(run.graph.costs[arc].tolist()) for arc in path.arcs)
        reading = f"{run.path(path)} costs {terms} = {run.cost(path.cost)}."
        frames.append(run.frame(run.path(path), reading, path, Plot(points=points, ringed=point)))
    axes, legend = ("time c₁", "toll c₂"), {"path": "cost of a path"}
    return Exploring(control="buttons", name="Path", frames=frames, axes=axes, legend=legend)


def _shading(run: Run, paths: list[SearchPath]) -> Exploring:
    frames = []
    for index, path in enumerate(paths):
        points = [
            run.point(p, "beaten" if dominating(p, [path]) else "path", i)
            for i, p in enumerate(paths)
        ]
        plot = Plot(points=points, ringed=points[index], shading=[path.cost])
        frames.append(run.frame(run.path(path), _standing(run, path, paths), path, plot))
    legend = {"path": "cost of a path", "beaten": "dominated by the picked path"}
    return Exploring(control="buttons", name="Path", frames=frames, start=3, legend=legend)


def _weighing(run: Run, paths: list[SearchPath]) -> Exploring:
    points = [run.point(path, "path") for path in paths]
    frames = []
    for first in range(1, _WEIGHT_TOTAL):
        second, sums = _WEIGHT_TOTAL - first, _weighted_sums(paths, first)
        least = min(sums)
        told = ", ".join(
            f"{run.path(path)}: {f'**{total}**' if total == least else total}"
            for path, total in zip(paths, sums, strict=True)
        )
        winner = sums.index(least)
        line = SumLine((first, second), least, f"sum = {least}")
        plot = Plot(points=points, ringed=points[winner], line=line)
        reading = f"The sums are {told}. The lowest wins."
        frames.append(run.frame(f"{first}·c₁ + {second}·c₂", reading, paths[winner], plot))
    return Exploring(control="slider", name="Weights", frames=frames, start=len(frames) - 2)


def _two_costs() -> Part:
    run = Run("trade-off", "t-mda")
    paths, (fast, cheap) = every_path(run.graph), run.trace.front
    options = {}
    for path in paths:
        if better := dominating(path, paths):
            why = f"At {run.cost(better[0].cost)}, {run.path(better[0])} is faster and cheaper."
        else:
            why = (
                f"No path is {'faster' if path.arcs == fast.arcs else 'cheaper'}, so it has a use."
            )
        options[run.path(path)] = f"{run.path(path)} costs {run.cost(path.cost)}. {why}"
    [useless] = (run.path(path) for path in paths if dominating(path, paths))
    return Part(
        title="Two costs on every arc",
        text=f"""
        Dijkstra's algorithm finds the best path from a source s to a target t when each arc has
        one cost. Here each arc has two **objectives**, a time and a toll, and lower is better.

        A path's **cost** c = (c₁, c₂) adds up each objective on its own: c₁ is its time, and c₂ its
        toll. {run.path(fast)} costs {run.cost(fast.cost)}, and {run.path(cheap)} costs
        {run.cost(cheap.cost)}. One is faster and the other cheaper, so there is no single best
        path.

        The plot is called **cost space**. It draws each path as a point.
        """,
        action="Pick each path in turn, and find its point in the plot. Whatever is underlined, "
        f"such as {run.path(cheap)}, lights up in the figure when you point at it or tap it.",
        figure=_adding_up(run, paths),
        question=Choice("Which path would nobody choose?", options, useless),
    )


def _dominance() -> Part:
    run = Run("both-ends", "t-mda")
    paths = every_path(run.graph)
    # A path that loses in only one cost, among efficient ones that look no better.
    tied = next(
        path
        for path in paths
        if (better := dominating(path, paths))
        and all(other.cost[1] == path.cost[1] for other in better)
    )
    efficient = [path for path in paths if not dominating(path, paths)]
    options = {
        run.cost(path.cost): _standing(run, path, paths)
        for path in sorted([tied, *efficient[::2]], key=lambda path: path.cost)
    }
    return Part(
        title="Dominance and the front",
        text=f"""
        One cost **dominates** another if it is better in one objective, and no worse in the other.
        So (2, 3) dominates (4, 5), and also (2, 5). The plot shades the costs that the picked path
        dominates. A point on the border of the shade is dominated too.

        A path from s to t is **efficient** if no other such path dominates it. The costs of the
        efficient paths are the **front**.

        Our task is to find the front, and one path for each of its points.

        This larger graph has {len(paths)} paths from s to t, and {len(run.trace.front)} of
        them are efficient. Real graphs have far too many paths to try them all.
        """,
        action="Pick each path, or its point, to shade what it dominates. A path is efficient if "
        "no other path shades it.",
        figure=_shading(run, paths),
        question=Choice("Which of these costs is not on the front?", options, run.cost(tied.cost)),
    )


def _merging_costs() -> Part:
    run = Run("weighted-sum", "t-mda")
    paths = every_path(run.graph)
    left, hidden, right = paths
    name, half = run.path(hidden), _WEIGHT_TOTAL // 2
    sums = _weighted_sums(paths, half)
    return Part(
        title="Why weighted sums are not enough",
        text="""
        It is tempting to merge the two costs into one number, w₁·c₁ + w₂·c₂, and to run Dijkstra's
        algorithm on that. With positive **weights** w₁ and w₂, the path with the lowest sum is
        always efficient: a path that dominated it would have a lower sum still.

        Could we find the whole front by trying many weights? In this new graph, all three paths are
        efficient.

        The path with the lowest sum wins. The plot draws a line through the winner, and every point
        above that line has a higher sum. Other weights tilt the line.
        """,
        action=f"Move the slider from end to end, and try to make {name} win.",
        figure=_weighing(run, paths),
        question=Choice(
            f"Why does {name}, with cost {run.cost(hidden.cost)}, never win?",
            {
                "Another path dominates it": f"{run.cost(left.cost)} is worse in c₂, and "
                f"{run.cost(right.cost)} is worse in c₁. Neither dominates "
                f"{run.cost(hidden.cost)}: it is efficient.",
                "Any line through it passes above another path": "However the line is tilted, one "
                "of the other two has a lower sum. So a weighted sum can miss the best compromise. "
                "To find the whole front, a search must keep the costs apart, and keep several "
                "paths for each node.",
                "The slider skips the right weights": "It comes closest at equal weights, with a "
                f"sum of {sums[1]} against {min(sums)}. Tilt the line either way, and it falls "
                "further behind.",
            },
            answer="Any line through it passes above another path",
        ),
    )


LESSON = Lesson(
    tab="Dominance",
    title="Dominance, and why weighted sums are not enough",
    summary="Find the front among a few paths, and say why weighted sums miss some of it",
    writers=(_two_costs, _dominance, _merging_costs),
    onward={"Practise dominance": "exercises?kinds=dominance&difficulty=easy&count=3"},
)
