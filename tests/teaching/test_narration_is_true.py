"""Every sentence of the narration is read back, and its claims are held against the state.

A claim is a piece of a sentence, and a function that says whether it is true. A sentence must
consist of such pieces alone, so a new wording needs a claim here. Costs are added up from the
graph, and what is best or efficient comes from brute force.
"""

import re
from dataclasses import replace
from functools import cache
from types import SimpleNamespace

import numpy as np

import tmda
from tests import brute_force
from tests.textbook.test_textbook import queries, trade_off_query
from tmda import samples
from tmda.algorithms import ALGORITHMS, playable
from tmda.graph import graph_from_arcs
from tmda.nodes import Nodes
from tmda.teaching.narration import Narrator
from tmda.textbook import events

INFINITE = (np.inf, np.inf)
SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
SLOTS = {
    "path": r"(?:[Tt]he empty path at )?\d(?:[→←][₀-₉]*\d)*",
    "arc": r"\d→[₀-₉]*\d",
    "cost": r"\(\d+, \d+\)|∞",
    "key": r"c̄? = (?:\(\d+, \d+\)|∞)",
    "node": r"\d",
    "number": r"\d+|∞",
    "i": r"[₁₂]",
    "any": r".+?",
}


def covers(x, y):
    return all(a <= b for a, b in zip(x, y, strict=True))


class Moment:
    """One step, seen in the graph's own order of costs, whichever way its search goes."""

    def __init__(self, run, event, before, after, front_between):
        self.run, self.graph, self.event, self.whole = run, run.graph, event, after
        self.backward = events.is_backward(event)
        side, other = ("backward", "forward") if self.backward else ("forward", "backward")
        self.before, self.after = getattr(before, side), getattr(after, side)
        self.opposite = getattr(before, other), getattr(after, other)
        self.start, self.end = (run.source, run.target)[:: -1 if self.backward else 1]
        self.front_between = front_between
        self.true_front = front_between(run.source, run.target)
        self.subject = getattr(event, "path", None)

    def own(self, cost):
        """Between the graph's order of costs and this search's."""
        return tuple(cost[::-1] if self.backward else cost)

    def ways(self, node):
        return self.front_between(*(node, self.end)[:: -1 if self.backward else 1])

    def read(self, slot, text):
        if slot == "cost":
            return INFINITE if text == "∞" else tuple(map(int, re.findall(r"\d+", text)))
        if slot in ("node", "number"):
            return np.inf if text == "∞" else int(text)
        if slot == "i":
            return "₁₂".index(text)
        if slot == "key":
            return text.split(" = ")[0], self.read("cost", text.split(" = ")[1])
        if slot == "arc":
            return self.read("path", text).arcs[0]
        if slot != "path":
            return text
        arcs, graph = [], self.graph
        for u, arrow, mark, v in re.findall(r"(?=(\d)([→←])([₀-₉]*)(\d))", text):
            tail, head = map(int, (u, v) if arrow == "→" else (v, u))
            between = np.flatnonzero((graph.tails == tail) & (graph.heads == head))
            arcs.append(int(between[int(mark.translate(SUBSCRIPTS) or 1) - 1]))
        cost = tuple(graph.costs[arcs].sum(axis=0).tolist())
        return SimpleNamespace(arcs=tuple(arcs), head=int(text[-1]), cost=cost)

    def pi(self, node):
        if not self.run.has_preprocessing:
            return (0, 0)
        return self.own(self.after.pi.get(node, INFINITE))

    def estimate(self, path):
        """A path in the queue keeps the c̄ that it was made with, even if BT-BDA raises π."""
        older = [*self.before.queue, *filter(None, [self.before.current])]
        kept = [self.own(q.estimate) for q in older if q.arcs == path.arcs]
        if kept and self.run.algorithm == "bt-bda" and path.head in self.after.pi:
            return kept[0]
        return tuple(np.add(path.cost, self.pi(path.head)).tolist())

    def has_key(self, path, key):
        return key[1] == (path.cost if key[0] == "c" else self.estimate(path))

    def holds(self, paths, path=None):
        return any(q.arcs == (path or self.subject).arcs for q in paths)

    def queued_at(self, state, node):
        return [q for q in state.queue if q.head == node]

    def front(self, state):
        return [self.own(q.cost) for q in state.front]

    def survives(self, path):
        """By the definitions. The tests of γ* and β₂ can only be stricter."""
        estimate, state = self.estimate(path), self.before
        extracted = self.earlier(events.GammaSet if self.run.has_gamma else events.Extracted)
        rivals = [q for q in extracted if q.head == path.head]
        return not (
            estimate == INFINITE
            or (state.bound and covers(self.own(state.bound), estimate))
            or any(covers(self.own(q.cost), path.cost) for q in rivals)
            or (
                self.run.switches.prune_by_front
                and any(covers(point, estimate) for point in self.front(state))
            )
        )

    def earlier(self, kind):
        """The paths of this search's events of a kind, up to this step."""
        found = []
        for step in self.run:
            if isinstance(step.event, kind) and step.event.path.backward == self.backward:
                found.append(step.event.path)
            if step.event is self.event:
                return found
        raise AssertionError

    def has_extension(self):
        stays = events.Inserted | events.DecreasedKey | events.Deferred
        return any(q.arcs and q.arcs[:-1] == self.subject.arcs for q in self.earlier(stays))

    def has_candidate(self, node):
        arcs = self.graph.tails if self.backward else self.graph.heads
        tails = self.graph.heads if self.backward else self.graph.tails
        state = self.after
        return any(
            state.nqp[arc]
            if self.run.has_nqp_lists
            else state.permanent[tails[arc]][state.last_processed[arc] :]
            for arc in np.flatnonzero(arcs == node).tolist()
        )

    def candidates(self):
        """Those found since the extraction."""
        [extraction] = (
            s for s in self.run.find(events.Extracted) if s.event.path is self.after.current
        )
        found = self.run[extraction.number :]
        found = found[: next(i for i, step in enumerate(found) if step.event is self.event)]
        return [s.event.path for s in found if isinstance(s.event, events.CandidateFound)]

    def best_way(self, node, first):
        return min(self.ways(node), key=lambda cost: (cost[first], cost))

    def first_objective(self):
        return self.event.order[0] ^ self.backward


def first_in_queue(m, p, key, q, other):
    keys = [m.own(x.cost if key[0] == "c" else x.estimate) for x in m.after.queue]
    return (
        m.holds(m.after.queue[:1], q)
        and m.has_key(q, other)
        and all(m.own(key[1]) < m.own(k) for k in keys)
    )


def compares(m, p, key, verdict, q, other):
    is_true = (m.own(key[1]) < m.own(other[1])) == (verdict == "comes")
    rivals = m.queued_at(m.before, p.head)
    return is_true and m.has_key(p, key) and m.has_key(q, other) and m.holds(rivals, q)


def extracts(m, p, key):
    return m.has_key(p, key) and m.holds(m.before.queue[:1], p) and not m.holds(m.after.queue, p)


def ties(m, q):
    key = "cost" if m.run.queue_order == "c" else "estimate"
    return m.holds(m.after.queue[:1], q) and getattr(m.after.queue[0], key) == getattr(
        m.subject, key
    )


def is_rebuilt(m, arc, p):
    tail = (m.graph.heads if m.backward else m.graph.tails)[arc]
    return (*m.before.permanent[tail][m.before.last_processed[arc]].arcs, arc) == p.arcs


def moves_pointer(m):
    arc = m.subject.arcs[-1]
    return m.after.last_processed[arc] == m.before.last_processed[arc] + 1


def is_beaten_at(m, node, tense, q, cost):
    merges = not m.run.has_one_path_per_node and not m.run.has_gamma
    known = m.earlier(events.Extracted) + (m.before.queue if merges else [])
    return (
        q.head == node == m.subject.head
        and q.cost == cost
        and m.holds(known, q)
        and covers(cost, m.own(m.subject.cost))
    )


def is_the_shortcut(m, node, first, p, cost):
    via = m.after.current
    rest = np.subtract(cost, m.own(via.cost)).tolist()
    return via.head == node and p.cost == cost and tuple(rest) == m.best_way(node, first)


def is_the_bound(m, node, worst, bound):
    nadir = tuple(np.max(m.ways(node), axis=0).tolist())
    return worst == nadir and bound == (nadir[0] + 1, nadir[1] + 1) == m.own(m.after.bound)


def is_the_front(m, count, _, text):
    listed = [m.read("cost", cost) for cost in re.findall(r"\(.*?\)", text)]
    shown = m.true_front if count <= 6 else m.true_front[:3] + m.true_front[-1:]
    return count == len(m.true_front) and listed == shown


def has_the_rest(m, cost):
    found = {q.as_forward().cost for q in m.whole.forward.front + m.whole.backward.front}
    return m.opposite[1].front[-1].as_forward().cost == cost and found >= set(m.true_front)


def the_new_path(m):
    return m.read("path", Narrator(m.run, m.backward).path(m.subject))


# Earlier claims are taken out of the sentence first. "a|b" in brackets is a choice.
CLAIMS = {
    # The opening, preprocessing and the end
    "^{any} looks for the efficient paths from {node} to {node}: those that no other path "
    "dominates": lambda m, title, s, t: (title, s, t) == (m.run.title, m.run.source, m.run.target),
    "It prepares with {number} runs of Dijkstra's algorithm": lambda m, runs: (
        runs == len(m.run.find(events.DijkstraStarted))
    ),
    "Dijkstra's algorithm starts at {node} and finds every node's cheapest way [to|from] {node} in "
    "c{i}, with ties broken by c{i}": lambda m, t, _, u, i, j: (
        t == u == m.end and i == m.first_objective() == 1 - j
    ),
    "Node {node} has the best label in the queue, so that label is final: its way "
    "[to|from] {node} costs {cost}": lambda m, v, _, t, cost: (
        cost == m.best_way(v, m.first_objective())
    ),
    "Along the arc {arc}, {node} has a way [to|from] {node} that costs {cost}": (
        lambda m, arc, v, _, t, cost: (
            tuple(cost - m.graph.costs[arc]) == m.best_way(m.event.arc.head, m.first_objective())
            and v == (m.graph.heads if m.backward else m.graph.tails)[arc]
        )
    ),
    "That is its first label": lambda m: m.event.before is None,
    "That is lower in c{i} than its old label {cost}": lambda m, i, old: (
        m.own(m.event.cost)[i] < old[i]
    ),
    "The heuristic is off, so π is zero at every node and c̄ is just c": lambda m: (
        list(m.after.pi.values()) == [(0, 0)] * len(m.graph.nodes)
    ),
    "Each node's π takes the lowest value of each cost from its labels, so no way [to|from] {node} "
    "can cost less": lambda m, *_: all(
        m.pi(v) == tuple(np.min([INFINITE, *m.ways(v)], axis=0)) for v in range(len(m.graph.nodes))
    ),
    "For example, π({node}) = {cost}": lambda m, v, pi: m.pi(v) == pi,
    "No run reached {node}, so there is no path and no bound": lambda m, v: not m.ways(v),
    "^{any} runs without a dominance bound here, so β is ∞": lambda m, _: m.after.bound is None,
    "The highest costs in {node}'s labels are {cost}, and one unit more is the bound β = {cost}": (
        is_the_bound
    ),
    "[T-MDA|MDA] rules out the corner where every cost is at least that of β": lambda m, _: (
        not any(covers(m.after.bound, cost) for cost in m.true_front)
    ),
    "[BT-BDA|T-BDA] rules out two strips, where one cost or the other is at least that of β": (
        lambda m, _: all(np.less(cost, m.own(m.after.bound)).all() for cost in m.true_front)
    ),
    "Done. No path leads from {node} to {node}: the front is empty": lambda m, *_: not m.true_front,
    "Done. The front has {number} [points|point]: {any}.$": is_the_front,
    "Done, but the result {any} is wrong: {cost} dominates {cost}, which the replacement rule "
    "would have removed": lambda m, _, better, bad: (
        covers(better, bad) and bad in m.run.costs and bad not in m.true_front
    ),
    # The queue
    "The queue starts with {path}, which has no arcs yet, so c = (0, 0)": lambda m, p: (
        p.head == m.start and [q.arcs for q in m.after.queue] == [()]
    ),
    "and c̄ = c + π({node}) = {cost}": lambda m, v, estimate: (
        v == m.subject.head and estimate == m.estimate(the_new_path(m))
    ),
    "Going on to {node} gives {path}, with c = {cost} + {cost} = {cost}": (
        lambda m, v, p, paid, arc, cost: (
            (v, cost, p.arcs[:-1]) == (p.head, p.cost, m.after.current.arcs)
            and (paid, arc) == (m.own(m.after.current.cost), tuple(m.graph.costs[p.arcs[-1]]))
        )
    ),
    "Extract {path} with {key}: it comes lexicographically before {path} with {key}": (
        lambda m, p, key, q, other: extracts(m, p, key) and first_in_queue(m, p, key, q, other)
    ),
    "Extract {path} with {key}": extracts,
    "it is the only path in the queue": lambda m: len(m.before.queue) == 1,
    "it ties with {path}, and ends at the node listed first": lambda m, q: (
        ties(m, q) and m.subject.head < q.head
    ),
    "it ties with {path}, and was inserted first": lambda m, q: (
        ties(m, q)
        and not m.holds(
            m.earlier(events.Inserted)[: m.earlier(events.Inserted).index(m.subject)], q
        )
    ),
    "(c₂ counts first)": lambda m: m.backward,
    "{path} is not pruned": lambda m, p: m.survives(p),
    "and the queue has no path to {node}": lambda m, v: not m.queued_at(m.before, v),
    "it is inserted with {key}": lambda m, key: (
        m.holds(m.after.queue) and m.has_key(the_new_path(m), key)
    ),
    "The queue may hold any number of paths to {node}": lambda m, _: (
        m.run.algorithm in ("boa", "martins", "namoa")
    ),
    "{path} with {key} [comes|does not come] before {path} with {key}": compares,
    "it takes {node}'s place in the queue (decreaseKey)": lambda m, v: (
        m.queued_at(m.after, v) == [m.subject]
    ),
    "and the old path can be rebuilt when it is needed": lambda m: any(
        q.arcs == m.event.displaced.arcs[:-1]
        for q in [m.after.current, *m.after.permanent[m.event.displaced.nodes[-2]]]
    ),
    "It is left out, and can be rebuilt when {node} needs its next path": lambda m, v: (
        not m.holds(m.after.queue) and v == m.subject.head
    ),
    # The lists and pointers
    "it is appended to the NQP list of {arc}": lambda m, arc: m.holds(m.after.nqp[arc][-1:]),
    "{path} has lost its place in the queue, so it goes to the start of the NQP list of its last "
    "arc, {arc}": lambda m, p, arc: (
        p.arcs[-1] == arc and m.holds(m.after.nqp[arc][:1], p) and not m.holds(m.after.queue, p)
    ),
    "{path} dominates it, but [T-MDA|MDA] has not tested that yet": lambda m, q, _: (
        covers(q.cost, m.subject.cost) and q.cost != m.subject.cost
    ),
    "It is tested again before it can return to the queue": lambda m: all(
        m.holds([step.event.path for step in m.run.find(events.CandidateFound)])
        for step in m.run.find(events.Promoted, path=m.subject)
    ),
    "{path} with {key} is the first path in the NQP list of {arc} that is not pruned": (
        lambda m, p, key, arc: m.has_key(p, key) and m.holds(m.after.nqp[arc][:1]) and m.survives(p)
    ),
    "{path} with {key} is the first path rebuilt along {arc} that is not pruned": (
        lambda m, p, key, arc: m.has_key(p, key) and is_rebuilt(m, arc, p) and m.survives(p)
    ),
    "it is a candidate for {node}": lambda m, v: v == m.after.current.head,
    "It [comes|does not come] before the best candidate so far, {path} with {key}": (
        lambda m, verdict, q, key: (
            m.own(q.cost) == min(x.cost for x in m.candidates())
            and m.has_key(q, key)
            and (m.own(m.estimate(the_new_path(m))) < m.own(m.estimate(q))) == (verdict == "comes")
        )
    ),
    "{path} is the best candidate for {node}": lambda m, p, v: (
        m.own(p.cost) == min(x.cost for x in m.candidates()) and p.head == v
    ),
    "it leaves its NQP list and": lambda m: not m.holds(m.after.nqp[m.subject.arcs[-1]]),
    "[it enters|enters] the queue with {key}": lambda m, _, key: (
        m.holds(m.after.queue) and m.has_key(the_new_path(m), key)
    ),
    "No path is left in the NQP lists of the arcs into {node}": lambda m, v: not m.has_candidate(v),
    "No permanent path at a neighbour gives {node} a candidate": lambda m, v: (
        not m.has_candidate(v)
    ),
    "for now {node} has no path in the queue": lambda m, v: not m.queued_at(m.after, v),
    "The pointer on the arc {arc} rebuilds {path} with c = {cost}, which has been extracted "
    "already": lambda m, arc, p, cost: (
        is_rebuilt(m, arc, p) and p.cost == cost and m.holds(m.earlier(events.Extracted), p)
    ),
    "The pointer on the arc {arc} rebuilds {path}, which": is_rebuilt,
    "the pointer moves on": moves_pointer,
    # Permanent paths and the front
    "{path} has been extracted": lambda m, p: p.arcs == m.after.current.arcs,
    "{path} may be needed to rebuild an extension that survived": lambda m, _: m.has_extension(),
    "No extension of {path} survived, so there is no need to keep it": lambda m, _: (
        not m.has_extension()
    ),
    "it becomes permanent at {node} with c = {cost}": lambda m, v, cost: (
        m.holds(m.after.permanent[v][-1:]) and cost == the_new_path(m).cost
    ),
    "γ*({node}) falls from {number} to {number}": lambda m, v, was, now: (
        m.before.gamma.get(v, np.inf) == was > now == m.after.gamma[v] == m.subject.cost[1]
    ),
    "From now on, a path to {node} is pruned unless its c{i} is lower than that": lambda m, v, i: (
        all(
            step.event.path.cost[1] < m.subject.cost[1]
            for step in m.run.find(events.GammaSet)
            if (step.event.path.head, step.event.path.backward) == (v, m.backward)
            and step.event.path not in m.earlier(events.GammaSet)
        )
    ),
    "{path} has reached {node} with cost {cost}": lambda m, p, t, cost: (
        p.head == t == m.end and p.cost == cost
    ),
    "Going on from {node} by the cheapest way in c{i} gives the shortcut {path} with cost {cost}": (
        is_the_shortcut
    ),
    "Nothing on the front dominates that": lambda m: (
        not any(covers(q.cost, m.subject.cost) for q in m.before.front)
    ),
    "it joins the front": lambda m: m.after.front == [*m.before.front, m.subject],
    "and β{i} falls to {number}": lambda m, i, value: (
        value == m.own(m.subject.cost)[i] and all(value < point[i] for point in m.front(m.before))
    ),
    "It has the same c{i} as the front's last point {cost} and a lower c{i}": lambda m, i, old, j: (
        old == m.front(m.before)[-1]
        and old[i] == m.own(m.subject.cost)[i]
        and old[j] > m.own(m.subject.cost)[j]
    ),
    "it replaces it": lambda m: m.after.front == [*m.before.front[:-1], m.subject],
    "yet both stay, since replacement is off": lambda m: m.after.front[:-1] == m.before.front,
    "it is rejected": lambda m: m.after.front == m.before.front,
    "The shortcut took a way [to|from] {node} that is best in both costs, so there is no need to "
    "extend {path}": lambda m, _, t, p: len(m.ways(p.head)) == 1,
    # Both ends
    "Every way to {node} with c{i} below {number} has been dealt with": lambda m, v, i, value: (
        value == m.own(m.subject.cost)[i]
        and all(q.cost[0] >= value for q in m.queued_at(m.after, v))
    ),
    "the opposite search raises its π({node}) from {cost} to {cost}": lambda m, v, was, now: (
        [m.own(state.pi[v][::-1]) for state in m.opposite] == [was, now] and covers(was, now)
    ),
    "{path} has c̄{i} = {number}, which is not below β{i} = {number}": (
        lambda m, p, i, value, j, limit: i == j and m.estimate(p)[i] == value >= limit
    ),
    "No efficient path costs that much, so the search stops": lambda m: all(
        m.own(cost)[0] < m.event.limit for cost in m.true_front
    ),
    "The opposite search has got to {cost} and has the rest of the front, so both stop": (
        has_the_rest
    ),
    "The two fronts are joined. The point {cost} is dominated by {cost}": lambda m, bad, better: (
        covers(better, bad) and better != bad and better in m.run.costs
    ),
    "{path} is left out": lambda m, p: not m.holds(m.after.front, p),
    # Pruning
    "The bound β = {cost} is no worse in either cost": lambda m, bound: (
        bound == m.after.bound and covers(bound, m.estimate(the_new_path(m)))
    ),
    "Its c̄{i} is not below the bound β{i} = {number}": lambda m, i, j, limit: (
        m.estimate(the_new_path(m))[i] >= limit == m.own(m.after.bound)[j]
    ),
    "The front [already|now] has {cost}, which is no worse in either cost": lambda m, _, point: (
        point in m.front(m.before) and covers(point, m.estimate(the_new_path(m)))
    ),
    "Its c̄{i} is not below the {number} of the front's last point {cost}": lambda m, i, y, point: (
        point == m.front(m.before)[-1] and m.estimate(the_new_path(m))[i] >= y == point[i]
    ),
    "Node {node} [already|now] has {path} with {cost}, which is no worse in either cost": (
        is_beaten_at
    ),
    "Its c{i} is not below γ*({node}) = {number}, set by {path}": lambda m, i, v, gamma, q: (
        the_new_path(m).cost[i] >= gamma == m.before.gamma[v] == q.cost[i]
        and m.holds(m.earlier(events.GammaSet), q)
    ),
    "{path} ends at {node}, which has no way [to|from] {node}": lambda m, p, v, *_: (
        p.head == v and not m.ways(v)
    ),
    "{path} is removed from its NQP list": lambda m, p: (
        m.holds(m.before.nqp[p.arcs[-1]], p) and not m.holds(m.after.nqp[p.arcs[-1]], p)
    ),
    "{path} is removed from the queue": lambda m, p: (
        m.holds(m.before.queue, p) and not m.holds(m.after.queue, p)
    ),
    "[{path}|it] is [pruned|dropped without being extended]": lambda m, *_: (
        not any(
            step.event.path.arcs[:-1] == m.subject.arcs and step.event.path.backward == m.backward
            for step in m.run.find(events.Extended)
        )
    ),
    "{path} has {key}": lambda m, p, key: m.has_key(p, key),
    "{path} costs {cost}": lambda m, p, cost: p.cost == cost,
    "has {key}": lambda m, key: m.has_key(the_new_path(m), key),
    "costs {cost}": lambda m, cost: the_new_path(m).cost == cost,
}


@cache
def compiled(template):
    """The regular expression, and what each of its groups holds."""
    pattern, slots = "", []
    for piece in re.split(r"(\[.*?\]|\{\w+\}|^\^|\$$)", template):
        if piece.startswith("["):
            pattern += f"({piece[1:-1].format(**SLOTS)})"
            slots.append("choice")
        elif piece.startswith("{"):
            pattern += f"({SLOTS[piece[1:-1]]})"
            slots.append(piece[1:-1])
        else:
            pattern += piece if piece in ("^", "$") else re.escape(piece)
    return re.compile(pattern), slots


def runs(algorithm):
    # On this graph a dominated path is extracted, since the front pruned its better rival.
    arcs = [(0, 1, [5, 5]), (0, 2, [3, 3]), (2, 1, [1, 1]), (1, 3, [0, 0])]
    arcs += [(0, 3, cost) for cost in ([2, 2], [1, 20], [20, 1])]
    fixed = [(graph_from_arcs(arcs, nodes=range(4)), 0, 3)]
    # Without π, T-BDA skips a rebuilt path here that no point of the front covers.
    fixed.append(trade_off_query(13))
    for graph in map(samples.load, ("shortcut", "both-ends", "nqp-lists", "prune-by-bound")):
        numbered = replace(graph, nodes=Nodes([*range(len(graph.nodes))]))
        fixed.append((numbered, graph.source, graph.target))
    switches = ALGORITHMS[algorithm].switches
    for query in fixed:
        for off in [(), *zip(switches)]:
            yield tmda.trace(*query, algorithm=algorithm, **dict.fromkeys(off, False))
    rng = np.random.default_rng(0)
    for query in queries(60):
        chosen = {name: rng.random() < 0.75 for name in switches}
        yield tmda.trace(*query, algorithm=algorithm, **chosen)


def claims_in(run):
    """Checks each sentence of the run, and gives the claims that it met."""

    @cache
    def front_between(source, target):
        return brute_force.front(run.graph, source, target)

    narrators = [Narrator(run, backward) for backward in (False, True)]
    for step, after, before in zip(run, run.states(), lagging(run), strict=True):
        moment = Moment(run, step.event, before, after, front_between)
        rest = sentence = narrators[moment.backward].say(step.event)
        for template, is_true in CLAIMS.items():
            pattern, slots = compiled(template)
            if found := pattern.search(rest):
                values = map(moment.read, slots, found.groups())
                assert is_true(moment, *values), (run.title, run.switches, sentence, template)
                rest = rest.replace(found[0], "", 1)
                yield template
        assert re.fullmatch(r"(?:[ .,:]|so)*", rest), (sentence, rest)


def lagging(run):
    """The state before each step."""
    states = run.states()
    yield (first := next(states))
    yield first
    yield from (next(states) for _ in run[2:])


def test_every_sentence_is_true():
    met = {claim for name in playable() for run in runs(name) for claim in claims_in(run)}
    assert met == CLAIMS.keys()
