"""Every lesson's answer, worked out again by brute force or by running a search.

Each function gets a part, and returns the answers that are right. A made-up case is built as a
graph and run, and a general claim is tried on many random graphs.
"""

import re
from dataclasses import replace
from functools import cache, partial
from itertools import combinations, pairwise, product

import pytest

import tmda
from tests import brute_force
from tests.teaching.test_lessons import costs_from, graphs_of, part_at, right_answer
from tmda import generate, samples
from tmda.algorithms import Switches
from tmda.graph import graph_from_arcs
from tmda.solving.replay import record
from tmda.teaching.lessons import PLACES
from tmda.textbook import events
from tmda.textbook.instance import Instance
from tmda.textbook.tmda import TMDA

SOLVERS = {}


def solves(*places):
    return lambda solver: SOLVERS.update(dict.fromkeys(places, solver)) or solver


def vectors(text):
    return [tuple(map(int, found.split(","))) for found in re.findall(r"\((\d+(?:, \d+)+)\)", text)]


def options(part, is_right):
    return [label for label in part.question.options if is_right(label)]


def claims(part, holds):
    """`holds` has the truth of every option, by some of its words."""
    assert len(holds) == len(part.question.options)
    return options(part, lambda label: next(holds[words] for words in holds if words in label))


def graph_of(part):
    return graphs_of(part.figure)[0]


def plus(*costs):
    return tuple(map(sum, zip(*costs, strict=True)))


def covers(x, y):
    return all(a <= b for a, b in zip(x, y, strict=True))


def cost_of(graph, path):
    rows = zip(graph.tails, graph.heads, graph.costs.tolist(), strict=True)
    arcs = {(graph.name(tail), graph.name(head)): cost for tail, head, cost in rows}
    return plus(*(arcs[hop] for hop in pairwise(path.split("→"))))


def front_of(graph):
    return brute_force.non_dominated(costs_from(graph))


def ideal(graph, node):
    return tuple(map(min, zip(*costs_from(graph, node), strict=True)))


def estimate(graph, path):
    return plus(cost_of(graph, path), ideal(graph, path[-1]))


def bound(graph):
    front = front_of(graph)
    return front[-1][0] + 1, front[0][1] + 1


def made(*arcs):
    """From arcs such as ("sa", (1, 2))."""
    graph = graph_from_arcs([(*ends, cost) for ends, cost in arcs])
    return replace(graph, target=graph.nodes.find("t"))


def run(graph, algorithm="t-mda", **switches):
    return tmda.trace(graph, "s", "t", algorithm=algorithm, **switches)


def found(trace, kind):
    return [step.event for step in trace.find(kind)]


def name_of(graph, path):
    return "→".join(map(graph.name, path.nodes))


def asked_path(part):
    return re.search(r"s(→\w)+", part.question.prompt)[0]


@cache
def random_runs(algorithm):
    return [run(generate.small(9, seed=seed), algorithm) for seed in range(60)]


# Lessons 1 to 3


@solves(("dominance", 1))
def dominated_path(part):
    graph = graph_of(part)
    return options(part, lambda path: cost_of(graph, path) not in front_of(graph))


@solves(("dominance", 2))
def dominated_cost(part):
    return options(part, lambda cost: vectors(cost)[0] not in front_of(graph_of(part)))


@solves(("dominance", 3))
def why_it_never_wins(part):
    left, middle, right = sorted(costs_from(graph_of(part)))
    assert vectors(part.question.prompt) == [middle]
    sums = [[w * x + (1000 - w) * y for x, y in (left, middle, right)] for w in range(1001)]
    share = (middle[0] - left[0]) / (right[0] - left[0])
    holds = {
        "dominates": middle not in front_of(graph_of(part)),
        "Any line": middle[1] > left[1] + share * (right[1] - left[1]),
        "skips": any(row[1] == min(row) for row in sums),
    }
    return claims(part, holds)


@solves(("martins", 1))
def points_with_one_path_per_node(part):
    graph, kept = graph_of(part), asked_path(part)
    reached = {cost_of(graph, path) for path in (f"{kept}→t", "s→b→t")}
    assert len(costs_from(graph)) == 4  # the other two pass m by the paths that are dropped
    return [list(part.question.options)[len(reached & set(front_of(graph))) - 1]]


@solves(("martins", 2))
def covered_cost(part):
    kept = brute_force.non_dominated(vectors(part.question.prompt))
    return options(part, lambda label: vectors(label)[0] not in kept)


@solves(("martins", 3))
def second_extraction(part):
    first = min(("s→a", "s→b", "s→m"), key=partial(cost_of, graph_of(part)))
    return [f"{first} with c = {cost_of(graph_of(part), first)}"]


@solves(("martins", 4))
def why_none_is_pruned(part):
    graph, costs = graph_of(part), vectors(part.question.prompt)
    removed = found(run(made(("st", (2, 2)), ("st", (1, 1))), "martins"), events.Pruned)
    holds = {
        "last arcs": all(event.path.arcs[-1] == event.by.arcs[-1] for event in removed),
        "covers": costs == brute_force.front(graph, graph.source, graph.nodes.find("m")),
        "permanent": not removed,
    }
    return claims(part, holds)


@solves(("heuristic", 1))
def second_label(part):
    return [str(min(costs_from(graph_of(part)), key=lambda cost: cost[::-1]))]


@solves(("heuristic", 2))
def ideal_point(part):
    return [ideal(graph_of(part), re.search(r"π\((\w)\)", part.question.prompt)[1])]


@solves(("heuristic", 3))
def estimate_of_a_path(part):
    return [estimate(graph_of(part), asked_path(part))]


@solves(("heuristic", 4))
def bound_of_two_labels(part):
    graph = made(*(("st", label) for label in vectors(part.question.prompt)))
    return [found(run(graph), events.BoundSet)[0].bound]


# Lessons 4 and 5


@solves(("t-mda", 1))
def first_in_the_queue(part):
    def own_estimate(label):
        return plus(*vectors(label))

    first = min(map(own_estimate, part.question.options))
    return options(part, lambda label: own_estimate(label) == first)


@solves(("t-mda", 2), ("pruning", 3), ("pruning", 4), ("t-bda", 2))
def fate_of_a_path(part):
    """By the rules, from the state that the student sees and from brute force's π and β."""
    graph, path = graph_of(part), asked_path(part)
    state = part.figure.trace.state_after(part.figure.step).forward
    cost, own, head = cost_of(graph, path), estimate(graph, path), graph.nodes.find(path[-1])
    tests = {
        "β prunes": covers(bound(graph), own),
        "The front prunes": any(covers(p.cost, own) for p in state.front),
        "A permanent path": any(covers(p.cost, cost) for p in state.permanent[head]),
        "β₂ prunes": any(p.cost[1] <= own[1] for p in state.front),
        "γ*": cost[1] >= state.gamma.get(head, float("inf")),
    }
    failed = options(part, lambda label: any(tests[w] and w in label for w in tests))
    rival = next((p.estimate for p in state.queue if p.head == head), None)
    fate = "inserted|promoted" if rival is None else "decreaseKey" if own < rival else "appended"
    return failed or options(part, partial(re.search, fate))


@solves(("t-mda", 3))
def list_after_a_decrease(part):
    queued, *waiting, new = vectors(part.question.prompt)
    # The arcs to t make π zero, so that each c̄ is the cost itself.
    arcs = [("su", (cost[0] - 4, cost[1])) for cost in (queued, *waiting)]
    arcs += [("uw", (4, 0)), ("sx", new), ("xw", (0, 0))]
    graph = made(*arcs, *((node + "t", cost) for node in "uw" for cost in [(0, 99), (99, 0)]))
    trace = run(graph)
    step = trace.find(events.Prepended)[-1]
    assert (step.event.path.estimate, step.event.displaced_by.estimate) == (queued, new)
    paths = trace.state_after(step.number).forward.nqp[step.event.path.arcs[-1]]
    return [", ".join(str(path.estimate) for path in paths)]


@solves(("t-mda", 4))
def promoted_path(part):
    later = part.figure.trace[part.figure.step :]
    promoted = next(step.event for step in later if isinstance(step.event, events.Promoted))
    waiting = options(part, lambda label: "→" in label)
    best = min(waiting, key=partial(estimate, graph_of(part)))
    assert best == name_of(graph_of(part), promoted.path)
    return [best]


@solves(("pruning", 1))
def pruned_by_bound(part):
    graph = graph_of(part)
    return options(part, lambda path: covers(bound(graph), estimate(graph, path)))


@solves(("pruning", 2))
def pruned_by_front(part):
    graph = graph_of(part)
    return options(part, lambda path: covers(front_of(graph)[0], estimate(graph, path)))


# Lessons 6 to 8


@solves(("t-bda", 1))
def survivor_at_a_node(part):
    graph = graph_of(part)
    earlier = brute_force.front(graph, graph.source, graph.nodes.find("m"))[:2]
    assert earlier == vectors(part.text)
    return options(part, lambda cost: not any(covers(e, vectors(cost)[0]) for e in earlier))


@solves(("t-bda", 3))
def when_a_path_is_kept(part):
    graph = graph_of(part)
    beta, gamma = map(int, re.findall(r"= (\d+)", part.question.prompt))

    def survivors(second):
        to_m = second + cost_of(graph, "b→m")[1]
        at_m = to_m < gamma and to_m + ideal(graph, "m")[1] < beta
        return at_m + (second + cost_of(graph, "b→t")[1] < beta)

    kept = [second for second in range(20) if survivors(second)]
    holds = {
        "whatever": kept == list(range(20)),
        "below 5": kept == list(range(5)),
        "below 4": kept == list(range(4)),
        "both": kept == [second for second in range(20) if survivors(second) == 2],
    }
    return claims(part, holds)


@solves(("t-bda", 4))
def pointers_that_move(part):
    trace, step = part.figure.trace, int(re.search(r"step (\d+)", part.question.prompt)[1])
    end = next(s.number for s in trace.find(events.Promoted) if s.number > step)
    before, after = (trace.state_after(n).forward.last_processed for n in (step, end))
    [arc] = after - before
    ends = (trace.graph.name(column[arc]) for column in (trace.graph.tails, trace.graph.heads))
    return [f"Only that of {'→'.join(ends)}"]


def shortcut_cost(part):
    graph, path = graph_of(part), asked_path(part)
    return plus(cost_of(graph, path), min(costs_from(graph, path[-1])))


@solves(("shortcuts", 1))
def cost_of_a_shortcut(part):
    assert shortcut_cost(part) == (3, 5)  # as in the paper's example
    return [shortcut_cost(part)]


@solves(("shortcuts", 2), ("shortcuts", 4))
def fate_of_a_shortcut(part):
    last = part.figure.trace.state_after(part.figure.step).forward.front[-1].cost
    own = shortcut_cost(part)
    fate = "rejected" if covers(last, own) else "replaces" if covers(own, last) else "added"
    return options(part, lambda label: fate in label)


@solves(("shortcuts", 3))
def why_the_last_point_is_enough(part):
    runs = [found(trace, events.SolutionFound) for trace in random_runs("t-bda")]
    # Each of three shortcuts with c₁ = 9 is found before the next, better one.
    arcs = [("st", (0, 20))]
    for i, node in enumerate("abd"):
        arcs += [("s" + node, (1, 1 + i)), (node + "t", (8, 9 - 2 * i)), (node + "t", (30, 0))]
    runs.append(found(run(made(*arcs), "t-bda"), events.SolutionFound))
    points = [[event.path for event in one if not event.replaced] for one in runs]
    holds = {
        "not shortcuts": not any(path.shortcut for one in points for path in one[:-1]),
        "Only one": all(sum(event.replaced for event in one) <= 1 for one in runs),
        "lower c₁": all(a.cost[0] < b.cost[0] for one in points for a, b in pairwise(one)),
    }
    return claims(part, holds)


@solves(("both-ends", 1))
def first_backward_point(part):
    return [front_of(graph_of(part))[-1]]


@solves(("both-ends", 2))
def extraction_that_stops(part):
    *_, forward, _, backward = vectors(part.question.prompt)
    # The rule is taken from the runs: which cost of which point a stopped search has reached.
    stops = [event for trace in random_runs("bt-bda") for event in found(trace, events.Stopped)]
    met = [event for event in stops if event.by]
    assert {event.path.backward for event in met} == {False, True}
    for event in met:
        assert event.path.estimate[0] >= event.limit == event.by.cost[1]

    def stops_both(label):
        [(first, second)] = vectors(label)
        return first >= backward[0] if "Forward" in label else second >= forward[1]

    return options(part, stops_both)


@solves(("both-ends", 3))
def point_that_is_dropped(part):
    return dominated_cost(part)


@solves(("both-ends", 4))
def raised_pi(part):
    pi, first = vectors(part.question.prompt)
    # The two ways from u that make up π, by x and by y, are pruned for their other cost.
    graph = made(
        *[("su", (1, 1)), ("ut", first), ("st", (1, 20)), ("st", (20, 1))],
        *[("ux", (pi[0], 50)), ("xt", (0, 0)), ("uy", (50, pi[1])), ("yt", (0, 0))],
    )
    raises = found(run(graph, "bt-bda"), events.HeuristicRaised)
    [event] = (e for e in raises if e.path.backward and graph.name(e.path.head) == "u")
    assert (event.before, event.path.cost[::-1]) == (pi, first)
    return [event.after]


# Lesson 9


@solves(("proof", 1))
def impossible_pi(part):
    arc, pi = vectors(part.question.prompt)
    others = product(range(12), repeat=2)
    possible = {ideal(made(("uv", arc), ("vt", pi), ("ut", other)), "u") for other in others}
    return options(part, lambda label: vectors(label)[0] not in possible)


def signs(before, after):
    return tuple((b > a) - (b < a) for a, b in zip(before, after, strict=True))


@solves(("proof", 2))
def later_extraction(part):
    seen = {
        signs(first.path.estimate, later.path.estimate)
        for trace in random_runs("t-mda")
        for first, later in combinations(found(trace, events.Extracted), 2)
    }
    [now] = vectors(part.question.prompt)
    return options(part, lambda label: signs(now, vectors(label)[0]) in seen)


@solves(("proof", 3))
def next_in_a_list(part):
    seen = {
        signs(first.estimate, second.estimate)
        for trace in random_runs("t-mda")
        for state in trace.states()
        for paths in state.forward.nqp.values()
        for first, second in pairwise(paths)
    }
    last = vectors(part.question.prompt)[-1]
    return options(part, lambda label: signs(last, vectors(label)[0]) in seen)


@solves(("proof", 4))
def why_no_second_test(part):
    waits = []  # each path that stays in the queue, and the one that is extracted meanwhile
    for trace in random_runs("t-mda"):
        for step, state in zip(trace, trace.states(), strict=True):
            if isinstance(step.event, events.Extracted):
                waits += [(queued, step.event.path) for queued in state.forward.queue]
    ends = [trace.state_after(-1).forward for trace in random_runs("t-mda")]
    holds = {
        "all along": not waits,
        "No other path": all(queued.head != extracted.head for queued, extracted in waits),
        "just one": all(len(paths) <= 1 for end in ends for paths in end.permanent.values()),
    }
    return claims(part, holds)


@solves(("proof", 5))
def harmless_change(part):
    def is_right(change, graph):
        search = TMDA(Instance.of(graph, graph.source, graph.target), Switches())
        for event in search.run():
            if isinstance(event, events.Inserted) and not event.path.arcs:
                pi = search.guidance.pi
                pi.update({v: tuple(map(change, pi[v])) for v in pi if v != graph.target})
        return [path.cost for path in event.paths] == front_of(graph)

    graphs = [trace.graph for trace in random_runs("t-mda")]
    changes = {"Double": lambda x: 2 * x, "Add": lambda x: x + 1, "Halve": lambda x: x / 2}
    assert is_right(changes["Add"], graph_of(part))  # as that option's feedback says
    holds = {name: all(map(partial(is_right, change), graphs)) for name, change in changes.items()}
    return claims(part, holds)


# Lessons 10 and 11


@solves(("complexity", 1))
def stages_on_a_better_computer(part):
    small, larger = (
        len(brute_force.simple_path_costs(generate.exponential(k), 0, k)) for k in (2, 12)
    )
    assert round(larger / small, -3) == 1000
    return [f"About {30 + 12 - 2}"]


@solves(("complexity", 2))
def when_a_search_is_quick(part):
    graphs = graphs_of(part.figure)
    work = [len(run(graph).find(events.Extracted)) for graph in graphs]
    assert work == [max(frame.bars.values()) for frame in part.figure.frames]
    # One more node doubles the work, while the front stays as it is.
    is_exponential = all(later >= 2 * earlier - 1 for earlier, later in pairwise(work))
    assert {len(front_of(graph)) for graph in graphs} == {2}

    def efficient_paths(graph):
        return sum(len(brute_force.front(graph, graph.source, v)) for v in range(len(graph.nodes)))

    holds = {
        "graph is small": not is_exponential,
        "front is small": not is_exponential,
        "every node": all(n <= efficient_paths(g) for n, g in zip(work, graphs, strict=True)),
    }
    return claims(part, holds)


@solves(("complexity", 3))
def gain_over_boa(part):
    def measured(algorithm):
        trace = run(graphs_of(part.figure)[-1], algorithm)
        sizes = [
            (len(state.forward.queue), sum(map(len, state.forward.nqp.values())))
            for state in trace.states()
        ]
        return trace[-1].iteration, max(map(sum, sizes)), max(queued for queued, _ in sizes)

    ours, lazy = measured("t-mda"), measured("boa")
    assert [ours[2], lazy[2]] == list(part.figure.frames[-1].bars.values())
    names = ("extracts fewer", "in memory", "heap")
    return claims(part, {name: a < b for name, a, b in zip(names, ours, lazy, strict=True)})


@solves(("complexity", 4))
def wrongly_pruned(part):
    [first] = vectors(part.question.prompt)

    def is_wrongly_pruned(label):
        [later] = vectors(label)
        return later[1] >= first[1] and later in brute_force.non_dominated([first, later])

    return options(part, is_wrongly_pruned)


def solved_city(**options):
    city = samples.load(samples.HELSINKI)
    return tmda.solve(city, city.nodes[city.source], city.nodes[city.target], **options)


@solves(("city", 1))
def why_aiming_pays(part):
    def first_point_after(algorithm):
        city = samples.load(part.figure.sample)
        replay = record(city, (city.source, city.target), algorithm)
        return replay.found_at.min()

    aimed, blind = (solved_city(algorithm=name) for name in part.figure.algorithms)
    assert 5 * aimed.stats["extractions"] < blind.stats["extractions"]
    holds = {
        "fewer points": aimed.costs != blind.costs,
        "reaches t early": 10 * first_point_after("t-mda") < first_point_after("mda"),
        "only one": aimed.stats["extractions"] <= len(aimed.graph.nodes),
    }
    return claims(part, holds)


@solves(("city", 2))
def shorter_route_off_the_front(part):
    front, shorter = solved_city(algorithm="t-mda").costs, []
    for frame in part.figure.frames:
        within = solved_city(algorithm="t-mda", budgets={"main roads": frame.plot.line.total})
        assert (frame.route is None) == (not within.costs)
        if within.costs:
            assert tuple(frame.plot.ringed.cost) == front[frame.route][:2]
            shorter.append(min(within.costs) < front[frame.route])
    holds = {"cobbles": any(shorter), "between": any(shorter), "No,": not any(shorter)}
    return claims(part, holds)


@pytest.mark.parametrize(
    "place",
    [pytest.param(p, marks=[pytest.mark.slow] * (p[0] == "city"), id=str(p)) for p in PLACES],
)
def test_the_answer_is_the_only_right_one(place):
    part = part_at(*place)
    assert SOLVERS[place](part) == [right_answer(part.question)]
