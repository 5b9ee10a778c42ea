"""The lessons' words and symbols, by the lesson that explains them."""

GLOSSARY = {
    "dominance": {
        "s, t": "The source and the target. An s-t path leads from the one to the other.",
        "Objective": "One kind of cost, such as time or toll. Lower is better.",
        "Cost c": "The sum of a path's arcs in each objective: c = (c₁, c₂, …).",
        "Cost space": "The plot in which each cost is a point.",
        "Dominates": "Is no worse in every objective, and better in at least one.",
        "Efficient": "Dominated by no other path with the same ends.",
        "Front": "The costs of the efficient s-t paths. Also called the Pareto front.",
        "Weighted sum": "w₁·c₁ + w₂·c₂. It finds only points that a line can touch from below.",
    },
    "heuristic": {
        "Lexicographic order": "Compare the first costs, and look at the next only on a tie.",
        "Label": "The cost of a node's best way to t, in one Dijkstra run.",
        "Ideal point π(v)": "The lowest value of each cost over the ways from v to t.",
        "Heuristic": "A guess at what is left to pay, which is never too high. Here it is π.",
        "Estimate c̄": "c + π(v), for a path that ends at v. The paper calls it the reduced cost.",
        "Nadir point": "The highest value of each cost over a node's efficient ways to t.",
        "Bound β, βₜ": "The highest value of each cost over the labels of s, plus one.",
    },
    "t-mda": {
        "T-MDA": "The Targeted Multiobjective Dijkstra Algorithm, for any number of objectives.",
        "Queue path": "The one path that a node has in the queue.",
        "Extract": "Take the path whose c̄ comes first out of the queue. It starts an iteration.",
        "Permanent path": "A path that has been extracted and kept. P(v) lists those to v.",
        "Extend": "Add one arc to a path. The pseudocode calls it propagate.",
        "decreaseKey": "A new path takes the place of its node's queue path.",
        "NQP list": "The paths that end with one arc and wait for the queue, in order of c̄.",
        "nextQueuePath": "Promotes the best waiting path to the node that was just extracted.",
    },
    "pruning": {
        "Covers, ⪯": "Dominates or equals.",
        "Pruning by bound": "Dropping a path because β covers its c̄.",
        "Pruning by front": "Dropping a path because a known s-t path covers its c̄.",
        "Pruning at a node": "Dropping a path because a permanent path to its node covers its c.",
        "MDA": "T-MDA with its queue in order of c, so that nothing draws it towards t.",
    },
    "t-bda": {
        "T-BDA": "The Targeted Biobjective Dijkstra Algorithm, for two objectives.",
        "γ*(v)": "The c₂ of the path to v that was extracted last, or ∞.",
        "β₂": "The c₂ of the front's last point, or the bound's while there is none.",
        "lastProcessedPath": "An arc's pointer to the next permanent path to rebuild along it.",
        "nextCandidatePath2d": "T-BDA's nextQueuePath. It rebuilds paths from the pointers.",
        "BOA*": "A rival that queues any number of paths per node, and tests them on extraction.",
    },
    "shortcuts": {
        "Shortcut": "An extracted path, completed by the way to t with the lowest c₁.",
        "Replacement rule": "A new point replaces the last if it has its c₁ and a lower c₂.",
        "Early exit": "A path is not extended if one way from its node is best in both costs.",
    },
    "both-ends": {
        "BT-BDA": "Two T-BDA searches that share β, one from each end.",
        "Backward search": "The one that starts at t, goes against the arcs and compares c₂ first.",
        "β₁": "The c₁ of the backward search's last point, or the bound's while there is none.",
    },
}
