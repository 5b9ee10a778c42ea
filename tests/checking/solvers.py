"""Functions such as students write: some right ones, and some with one mistake each."""

import heapq
import itertools
from collections import defaultdict

import tmda
from tmda.graph import graph_from_arcs


def covers(x, y):
    return all(a <= b for a, b in zip(x, y, strict=True))


def add(x, y):
    return tuple(a + b for a, b in zip(x, y, strict=True))


def label_setting(arcs, source, target, *, beats=covers, order=tuple, most=None):
    kept, queue = defaultdict(list), [((), (0,) * len(arcs[0][2]), source)]
    while queue:
        _, cost, node = heapq.heappop(queue)
        if len(kept[node]) == most or any(beats(other, cost) for other in kept[node]):
            continue
        kept[node].append(cost)
        for tail, head, step in arcs:
            if tail == node:
                heapq.heappush(queue, (order(add(cost, step)), add(cost, step), head))
    return kept[target]


def all_path_costs(arcs, source, target, visited=()):
    costs = []
    for tail, head, cost in arcs:
        if tail == source and head == target:
            costs.append(cost)
        elif tail == source and head not in (source, *visited):
            for rest in all_path_costs(arcs, head, target, (source, *visited)):
                costs.append(tuple(map(sum, zip(cost, rest, strict=True))))
    return costs


def brute_force(arcs, source, target):
    costs = set(all_path_costs(arcs, source, target))
    return {c for c in costs if not any(covers(other, c) for other in costs - {c})}


def one_label_per_node(arcs, source, target):
    return label_setting(arcs, source, target, most=1)


def compares_tuples(arcs, source, target):
    return label_setting(arcs, source, target, beats=lambda x, y: x <= y)


def two_labels_per_node(arcs, source, target):
    return label_setting(arcs, source, target, most=2)


def better_in_every_cost(arcs, source, target):
    def beats(x, y):
        return x == y or all(a < b for a, b in zip(x, y, strict=True))

    return label_setting(arcs, source, target, beats=beats)


def ignores_ties_in_the_queue(arcs, source, target):
    count = itertools.count()
    return label_setting(arcs, source, target, order=lambda cost: (cost[0], next(count)))


def keeps_equal_paths(arcs, source, target):
    return label_setting(arcs, source, target, beats=lambda x, y: x != y and covers(x, y))


def never_filters(arcs, source, target):
    return set(all_path_costs(arcs, source, target))


def never_prunes(arcs, source, target):
    return set(label_setting(arcs, source, target, beats=lambda x, y: False)) & set(
        label_setting(arcs, source, target)
    )


def undirected(arcs, source, target):
    return label_setting(arcs + [(head, tail, cost) for tail, head, cost in arcs], source, target)


def dictionary_of_arcs(arcs, source, target):
    costs = {(tail, head): cost for tail, head, cost in arcs}
    return label_setting([(*ends, cost) for ends, cost in costs.items()], source, target)


def weighted_sums(arcs, source, target, weights=range(1, 50)):
    front = label_setting(arcs, source, target)
    if not front:
        return []
    ends = {min(front), min(front, key=lambda cost: cost[::-1])}
    return ends | {min(front, key=lambda c: w * c[0] + (50 - w) * c[1]) for w in weights}


def one_dijkstra_per_cost(arcs, source, target):
    return weighted_sums(arcs, source, target, weights=[])


def zero_means_no_arc(arcs, source, target):
    costly = [arc for arc in arcs if all(arc[2])]
    return label_setting(costly, source, target) if costly else []


def small_infinity(arcs, source, target):
    return [cost for cost in label_setting(arcs, source, target) if max(cost) < 10**9]


def expects_a_path(arcs, source, target):
    reached = {target: front} if (front := label_setting(arcs, source, target)) else {}
    return reached[target]


def shortcuts_as_printed(arcs, source, target):
    graph = graph_from_arcs(arcs)
    return tmda.trace(graph, source, target, algorithm="t-bda", replacement=False).costs


def compares_two_costs(arcs, source, target):
    return label_setting(arcs, source, target, beats=lambda x, y: covers(x[:2], y[:2]))


def ends_on_no_free_cycle(arcs, source, target):
    return set(keeps_equal_paths(arcs, source, target))
