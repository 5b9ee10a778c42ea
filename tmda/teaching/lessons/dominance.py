"""Dominance, and why weighted sums are not enough."""

from collections.abc import Iterator

from tmda import analysis
from tmda.teaching.lessons.lesson import Choice, Feedback, Lesson, Part, Paths
from tmda.teaching.lessons.run import Run
from tmda.teaching.notation import Notation
from tmda.textbook.instance import Instance, Path, covers

WEIGHT_TOTAL = 10


def every_path(run: Run) -> tuple[Path, ...]:
    """The dominated ones too, in lexicographic order. The lessons' samples have no cycle."""
    instance = Instance.of(run.graph, run.trace.source, run.trace.target)

    def completions(path: Path) -> Iterator[Path]:
        if path.head == instance.target:
            yield path
        for arc in instance.outgoing[path.head]:
            yield from completions(path.extended(arc, {}))

    return tuple(sorted(completions(instance.empty_path({})), key=lambda path: path.cost))


def dominating(path: Path, paths: tuple[Path, ...]) -> list[Path]:
    return [other for other in paths if covers(other.cost, path.cost) and other.cost != path.cost]


def standing(figure: Paths, path: Path) -> str:
    """What a path dominates, and what dominates it."""
    write = Notation(figure.graph)

    def listed(paths: list[Path]) -> str:
        return " and ".join(f"{write.path(p)} {write.cost(p.cost)}" for p in paths) or "no path"

    beaten = [other for other in figure.paths if path in dominating(other, figure.paths)]
    return (
        f"{write.path(path)} costs {write.cost(path.cost)}. It dominates {listed(beaten)}, and is "
        f"dominated by {listed(dominating(path, figure.paths))}."
    )


def weighted_sums(figure: Paths, weight: int) -> list[int]:
    """Each path's sum, with `weight` on its first cost and the rest of the total on its second."""
    return [weight * p.cost[0] + (WEIGHT_TOTAL - weight) * p.cost[1] for p in figure.paths]


def _two_costs() -> Part:
    run = Run("trade-off", "t-mda")
    figure, (fast, cheap) = Paths(run.graph, every_path(run), "costs"), run.trace.front
    options = {}
    for path in figure.paths:
        if better := dominating(path, figure.paths):
            why = f"At {run.cost(better[0].cost)}, {run.path(better[0])} is faster and cheaper."
        else:
            why = (
                f"No path is {'faster' if path.arcs == fast.arcs else 'cheaper'}, so it has a use."
            )
        reason = f"{run.path(path)} costs {run.cost(path.cost)}. {why}"
        options[run.path(path)] = Feedback(bool(better), reason)
    return Part(
        title="Two costs on every arc",
        text=f"""
        Dijkstra's algorithm finds the best path from a source s to a target t when each arc has
        one cost. Here each arc has two **objectives**, a time and a toll, and lower is better.

        A path's **cost** c = (c₁, c₂) adds up each objective on its own. {run.path(fast)} costs
        {run.cost(fast.cost)}, and {run.path(cheap)} costs {run.cost(cheap.cost)}. One is faster
        and the other cheaper, so there is no single best path.

        The plot draws each path as a point. We call it **cost space**.
        """,
        action="Pick each path in turn. Add up its arcs, and find its point in the plot.",
        figure=figure,
        question=Choice("Which path would nobody choose?", options),
    )


def _dominance() -> Part:
    run = Run("both-ends", "t-mda")
    figure = Paths(run.graph, every_path(run), "dominance")
    # A path that loses in only one cost, among efficient ones that look no better.
    tied = next(
        path
        for path in figure.paths
        if (better := dominating(path, figure.paths))
        and all(other.cost[1] == path.cost[1] for other in better)
    )
    efficient = [path for path in figure.paths if not dominating(path, figure.paths)]
    options = {
        run.cost(path.cost): Feedback(path is tied, standing(figure, path))
        for path in sorted([tied, *efficient[::2]], key=lambda path: path.cost)
    }
    return Part(
        title="Dominance and the front",
        text=f"""
        One cost **dominates** another if it is no worse in every objective, and better in at
        least one. In the plot, a point dominates all that lies above it and to its right, edges
        included.

        A path is **efficient** if no path with the same ends dominates it. The costs of the
        efficient s-t paths are the **front**, and our task is to find it, with one path for each
        point.

        This larger graph has {len(figure.paths)} paths from s to t, and {len(run.trace.front)} of
        them are efficient. Real graphs have far too many paths to try them all.
        """,
        action="Pick each path, or its point, to shade what it dominates. The efficient paths lie "
        "in no other's shade.",
        figure=figure,
        question=Choice("Which of these costs is not on the front?", options),
    )


def _weighted_sums() -> Part:
    run = Run("weighted-sum", "t-mda")
    figure = Paths(run.graph, every_path(run), "weights")
    left, hidden, right = figure.paths
    assert analysis.supported([path.cost for path in figure.paths]).tolist() == [True, False, True]
    name, half = run.path(hidden), WEIGHT_TOTAL // 2
    sums = weighted_sums(figure, half)
    return Part(
        title="Why weighted sums are not enough",
        text="""
        It is tempting to merge the two costs into one number, w₁·c₁ + w₂·c₂, and to run
        Dijkstra's algorithm on that. With positive **weights** w₁ and w₂, the winner is always
        efficient. So could we find the whole front by trying many weights?

        In the plot, all costs with the same sum lie on a line. The weights tilt it. Push it out
        from the origin, and the first point that it touches wins.
        """,
        action=f"Move the slider from end to end, and try to make {name} win.",
        figure=figure,
        question=Choice(
            f"Why does {name}, with cost {run.cost(hidden.cost)}, never win?",
            {
                "Another path dominates it": Feedback(
                    False,
                    f"{run.cost(left.cost)} is worse in c₂, and {run.cost(right.cost)} is worse "
                    f"in c₁. Neither dominates {run.cost(hidden.cost)}: it is efficient.",
                ),
                "It lies beyond the line between the other two": Feedback(
                    True,
                    "However a line is tilted, it touches one of the other two first. So a "
                    "weighted sum can miss the best compromise. To find the whole front, a search "
                    "must keep the costs apart, and keep several paths for each node.",
                ),
                "The slider skips the right weights": Feedback(
                    False,
                    f"It comes closest at equal weights, with a sum of {sums[1]} against "
                    f"{min(sums)}. Tilt the line either way, and it falls further behind.",
                ),
            },
        ),
    )


LESSON = Lesson(
    "Dominance",
    "Dominance, and why weighted sums are not enough",
    (_two_costs, _dominance, _weighted_sums),
    {"Practise dominance": "exercises?kinds=dominance&difficulty=easy&count=3"},
)
