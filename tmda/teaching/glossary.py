"""The words and symbols, by the lesson that explains them.

Each meaning is one sentence of plain text that stands alone, since the player shows it too.
"""

GLOSSARY = {
    "dominance": {
        "s, t": "s is the source and t is the target, and an s-t path leads from s to t.",
        "Objective": "An objective is one kind of cost, such as time or toll, and lower is better.",
        "Cost c": "c is a path's cost: the sum over its arcs, with one number for each objective.",
        "Cost space": "Cost space has one axis for each objective, so that each cost is a point.",
        "Dominates": "One cost dominates another if it is no worse in any objective, and better "
        "in at least one.",
        "Efficient": "A path is efficient if no other path with the same ends dominates it.",
        "Front": "The front, or Pareto front, is the set of costs of the efficient paths from "
        "source to target.",
        "Weighted sum": "A weighted sum w₁·c₁ + w₂·c₂ merges two costs into one, and can miss "
        "points of the front.",
    },
    "martins": {
        "Label": "A label is other books' word for a stored path with its cost, and in "
        "preprocessing it is the cost of the best way to the target that a node has so far.",
        "Covers, ⪯": "One cost covers another, written x ⪯ y, if it dominates or equals it.",
        "Prune": "To prune a path is to drop it for good, because it cannot add to the front.",
        "Martins' algorithm": "Martins' algorithm is Dijkstra's algorithm with any number of "
        "paths for each node.",
        "Queue Q": "Q is the queue, which holds the paths that wait to be extracted.",
        "Lexicographic order": "Lexicographic order compares the first costs, and looks at the "
        "next ones only on a tie.",
        "Empty path": "The empty path stands at the source, has no arcs and costs nothing.",
        "Extract": "To extract is to take the first path out of the queue, which starts an "
        "iteration.",
        "Permanent paths P(v)": "P(v) lists the permanent paths to a node v: those that have been "
        "extracted and kept.",
        "Extend": "To extend a path, or propagate it, is to add one arc to its end.",
    },
    "heuristic": {
        "Preprocessing": "Preprocessing runs Dijkstra's algorithm backwards from the target, once "
        "for each objective, to find π and β.",
        "Ideal point π(v)": "π(v), the ideal point of a node v, holds the lowest value that each "
        "cost has on any way from v to the target.",
        "Heuristic": "A heuristic is a guess at the remaining cost that is never too high, as π "
        "is.",
        "Estimate c̄": "c̄ is a path's estimate, c + π of its last node, and no way of finishing "
        "the path costs less.",
        "Monotone, consistent": "A heuristic is monotone, or consistent, if it is zero at the "
        "target and π(u) ≤ c(u→v) + π(v) on every arc, so that c̄ never falls along a path.",
        "A*: g, h, f": "A* is Dijkstra's algorithm with a heuristic, and its g, h and f are our c, "
        "π and c̄.",
        "NAMOA*": "NAMOA* is Martins' algorithm with its queue in order of c̄, and it also prunes "
        "each path whose c̄ is covered by a point of the front.",
        "Nadir point": "With two objectives, a node's nadir point is the highest value of each "
        "cost over its efficient ways to the target.",
        "Bound β": "β is the bound, which the paper writes βₜ: "
        "a path is of no use if its estimate c̄ is at least β in "
        "every objective.",
    },
    "t-mda": {
        "T-MDA": "T-MDA is the Targeted Multiobjective Dijkstra Algorithm, for any number of "
        "objectives.",
        "Queue path": "A node's queue path is the one path to it that the queue may hold.",
        "decreaseKey": "In a decreaseKey, a new path takes the place of its node's path in the "
        "queue.",
        "NQP list": "An arc's NQP (next queue path) list holds the paths that end with that arc "
        "and wait for a place in the queue, best first.",
        "nextQueuePath": "After an extraction, nextQueuePath promotes the best waiting path to "
        "the same node into the queue.",
    },
    "pruning": {
        "Pruning by bound": "A path is pruned by bound if the bound β shows that its estimate c̄ "
        "is too high.",
        "Pruning by front": "A path is pruned by front if a known path to the target is no worse "
        "than its estimate c̄ in any objective.",
        "Pruning at a node": "A path is pruned at its node if a path that was extracted there is "
        "no worse in any objective.",
        "MDA": "MDA is T-MDA with its queue in order of c, so that nothing draws it towards the "
        "target.",
    },
    "t-bda": {
        "T-BDA": "T-BDA is the Targeted Biobjective Dijkstra Algorithm, for two objectives.",
        "γ*(v)": "γ*(v) is the second cost of the latest path extracted at a node v, and a later "
        "path to v must be below it to survive.",
        "β₂": "β₂ starts as the bound's second cost and falls to that of each new point of the "
        "front, and a path's c̄₂ must be below it to survive.",
        "Left out": "T-BDA leaves out a path that finds its node's place in the queue taken, and "
        "stores it nowhere.",
        "Rebuild": "A path that was left out is rebuilt by adding one arc to a permanent path.",
        "lastProcessedPath": "lastProcessedPath, shown as ►, is an arc's pointer to the next "
        "permanent path to rebuild along that arc.",
        "nextCandidatePath2d": "After an extraction, nextCandidatePath2d rebuilds the paths to "
        "the same node, and puts the best survivor into the queue.",
        "BOA*": "BOA* is a rival algorithm that queues any number of paths per node, and tests "
        "them again on extraction.",
    },
    "shortcuts": {
        "Shortcut": "A shortcut is an extracted path, completed by the way to the target with the "
        "lowest first cost.",
        "Replacement rule": "By the replacement rule, a new point replaces the front's last point "
        "if it has the same first cost and a lower second cost.",
        "Early exit": "In an early exit a path is not extended, because its shortcut is the best "
        "way on in both costs.",
    },
    "both-ends": {
        "BT-BDA": "BT-BDA, the bidirectional T-BDA, runs one search from each end, and the two "
        "share β.",
        "Backward search": "The backward search starts at the target, goes against the arcs and "
        "compares the second cost first.",
        "β₁": "β₁ starts as the bound's first cost and falls to that of each point that a "
        "backward search finds, and the forward search stops when c̄₁ reaches it.",
        "Raising π": "One search raises the other's π at a node when it has dealt with all the "
        "cheaper ways to that node.",
    },
    "proof": {
        "Facts 1 to 3": "The proof rests on three facts: c̄ never falls along a path, paths are "
        "extracted in order of c̄, and the NQP lists stay in that order.",
    },
    "complexity": {
        "n, m, d": "A graph has n nodes, m arcs and d objectives.",
        "N, Nmax": "N is the number of paths that a search extracts, and Nmax is the most "
        "permanent paths at one node.",
        "Lazy queue": "A lazy queue holds any number of paths per node, and a dominated one is "
        "dropped only when it is extracted.",
        "Buckets": "A queue of buckets has one list for each value of c̄₁, and is as quick at any "
        "size.",
    },
    "city": {
        "Replay": "A replay shows a search that is too long to step through, by lighting up the "
        "nodes as their paths are extracted.",
        "Budget": "A budget is the most that a path may cost in one objective.",
    },
}

MEANINGS = {term: meaning for terms in GLOSSARY.values() for term, meaning in terms.items()}
