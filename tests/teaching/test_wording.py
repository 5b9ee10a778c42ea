"""What is said about a run: its sentences, its lit lines, its table and its explanations."""

import re

import pytest

import tmda
from tests import brute_force
from tmda import samples
from tmda.algorithms import playable
from tmda.graph import graph_from_arcs
from tmda.teaching.explanations import explanations
from tmda.teaching.glossary import MEANINGS
from tmda.teaching.mentions import mentions
from tmda.teaching.narration import narrate
from tmda.teaching.pseudocode import blocks_for, line_of
from tmda.teaching.run_table import run_table
from tmda.textbook import events


def sample_run(name, algorithm, **switches):
    return tmda.trace(samples.load(name), "s", "t", algorithm=algorithm, **switches)


def runs(algorithm):
    for name in ("shortcut", "nqp-lists", "both-ends", "prune-by-bound", "prune-by-front"):
        yield sample_run(name, algorithm)
        yield sample_run(name, algorithm, shortcuts=False)
    for seed in range(60):
        yield tmda.trace(
            *brute_force.random_query(seed, 2),
            algorithm=algorithm,
            heuristic=seed % 4 > 0,
            shortcuts=seed % 3 > 0,
        )


def kind_of(event):
    name = type(event).__name__
    match event:
        case events.Pruned(stage=events.Stage.PROPAGATION):
            return f"{name} {event.reason}"
        case events.Pruned(stage=events.Stage.QUEUE):
            return f"Removed {event.reason}"
        case events.Pruned():
            return f"{name} {event.stage}"
        case events.Inserted(path) if not path.arcs:
            return f"{name} first"
        case events.SolutionFound(replaced=True):
            return f"{name} replacing"
    return name


# Words of the line that each kind of event must light. They are found in no other line.
PREPROCESSING_LINES = {
    "DijkstraStarted": "for each objective",
    "DijkstraSettled": "node with the best label",
    "DijkstraImproved": "improve the labels",
    "HeuristicSet": "π(v) ←",
    "BoundSet": "β ←",
    "Pruned dead_end": "w has no way to t",
}
COMMON_LINES = {
    "Inserted first": "Q ← the empty path",
    "Extracted": "Q.extractMin()",
    "Extended": "n ← p extended",
    "Inserted": "Q.insert(n)",
    "Finished": "return the front",
}
T_MDA_LINES = {
    "MadePermanent": "make p permanent",
    "SolutionFound": "p is on the front",
    "Promoted": "insert nextQueuePath(v)",
    "NoNextPath": "nextQueuePath(v), if any",
    "Pruned bound": "β ⪯ c̄(n)",
    "Pruned front": "a front point ⪯ c̄(n)",
    "Pruned node": "a path in P(w) ⪯ c(n)",
    "DecreasedKey": "Q.decreaseKey",
    "Prepended": "prepend q",
    "Appended": "append n",
    "Pruned next_path": "remove pruned paths",
    "CandidateFound": "is a candidate",
}
T_BDA_LINES = {
    "Stopped": "stop",
    "GammaSet": "γ*(v) ←",
    "Promoted": "insert nextCandidatePath2d(v)",
    "NoNextPath": "nextCandidatePath2d(v), if any",
    "Pruned extraction": "c̄₂(p) ≥ β₂",
    "ShortcutRejected": "c₂(r) < β₂",
    "SolutionFound replacing": "drop the last point",
    "SolutionFound": "add r to the front",
    "Exhausted": "π(v) = nadir(v)",
    "MadePermanent": "add p to P(v)",
    "Forgotten": "if any arc succeeded",
    "Pruned bound": "c̄₂(n) ≥ β₂",
    "Pruned front": "c̄₂(n) ≥ β₂",
    "Pruned node": "c₂(n) ≥ γ*(w)",
    "DecreasedKey": "Q.decreaseKey",
    "Deferred": "leave n out",
    "Pruned next_path": "move past",
    "PassedOver": "move past",
    "CandidateFound": "is a candidate",
}
MARTINS_LINES = {
    "MadePermanent": "make p permanent",
    "SolutionFound": "p is on the front",
    "Pruned node": "in P(w) or Q ⪯ c(n)",
    "Removed node": "c(n) ⪯ c(q)",
}
LINES = {
    "martins": MARTINS_LINES,
    "namoa": MARTINS_LINES | {"Pruned front": "front point ⪯ c̄(n)", "Removed front": "c(p) ⪯ c̄(q)"},
    "t-mda": T_MDA_LINES,
    "mda": T_MDA_LINES,
    "t-bda": T_BDA_LINES,
    "bt-bda": T_BDA_LINES | {"HeuristicRaised": "raise the other π", "MergedAway": "join both"},
    "boa": {
        "Pruned extraction": "c̄₂(p) ≥ γ*(t) or",
        "GammaSet": "γ*(v) ←",
        "SolutionFound": "add p to the front",
        "Pruned front": "c̄₂(n) ≥ γ*(t)",
        "Pruned node": "c₂(n) ≥ γ*(w)",
    },
}


@pytest.mark.parametrize("algorithm", playable())
def test_each_kind_of_event_lights_the_line_that_describes_it(algorithm):
    expected, seen = COMMON_LINES | LINES[algorithm], set()
    if algorithm != "martins":
        expected |= PREPROCESSING_LINES
    for run in runs(algorithm):
        lines = [line for block in blocks_for(run) for line in block.lines]
        for kind, key in {(kind_of(step.event), line_of(step.event)) for step in run[1:]}:
            [described] = (line for line in lines if expected[kind] in line.text)
            assert [line for line in lines if key in line.key.split()] == [described], kind
            seen.add(kind)
    assert seen == expected.keys()


def test_only_two_objectives_have_a_nadir_point():
    def words(run):
        lines = [line.text for block in blocks_for(run) for line in block.lines]
        return " ".join([*lines, *narrate(run), str(explanations(run))]).lower()

    assert "nadir" in words(sample_run("trade-off", "t-mda"))
    assert "nadir" not in words(sample_run("three-objectives", "t-mda"))


@pytest.mark.parametrize(("second_cost", "dominated"), [(1, True), (5, False)])
def test_a_displaced_path_is_said_to_be_untested(second_cost, dominated):
    arcs = [("s", "t", (5, 5)), ("s", "a", (1, 1)), ("a", "t", (1, second_cost))]
    run = tmda.trace(graph_from_arcs(arcs), "s", "t", algorithm="t-mda", prune_by_bound=False)
    [step] = run.find(events.Prepended)
    said = narrate(run)[step.number]
    assert ("s→a→t dominates it, but T-MDA has not tested that yet" in said) == dominated
    assert "efficient" not in said


@pytest.mark.parametrize(("algorithm", "region"), [("t-mda", "corner"), ("t-bda", "two strips")])
def test_the_region_of_the_bound_is_named(algorithm, region):
    run = sample_run("shortcut", algorithm)
    [step] = run.find(events.BoundSet)
    assert "β = (5, 11)" in narrate(run)[step.number]
    assert region in narrate(run)[step.number]
    assert region in explanations(run)["marks"]["cut"]


@pytest.mark.parametrize("algorithm", playable())
def test_mentions_are_the_nodes_and_arcs_in_the_sentence(algorithm):
    for seed in range(25):
        graph, source, target = brute_force.random_query(seed, 2)
        names = [f"<{node}>" for node in range(len(graph.nodes))]
        rows = zip(graph.tails, graph.heads, graph.costs.tolist(), strict=True)
        named = graph_from_arcs([(names[u], names[v], cost) for u, v, cost in rows], names)
        ends = (names[graph.nodes.find(end)] for end in (source, target))
        run = tmda.trace(named, *ends, algorithm=algorithm, shortcuts=seed % 2 > 0)
        for step, sentence in zip(run, narrate(run), strict=True):
            found = mentions(run, step.event, sentence)
            assert {names[v] for v in found.nodes} == set(re.findall(r"<\d+>", sentence))
            arcs = [(names[named.tails[arc]], names[named.heads[arc]]) for arc in found.arcs]
            for arc in re.findall(r"(?:the arc|list of|along) (<\d+>)→\w*(<\d+>)", sentence):
                assert arc in arcs


def test_the_table_of_the_papers_counterexample():
    table = run_table(sample_run("shortcut", "t-bda"))
    assert table.columns[2:6] == ("Extracted", "c", "c̄", "Shortcut")
    assert [row.cells[2:6] for row in table.rows] == [
        ("s", "(0, 0)", "(1, 3)", "s→t (1, 10) joins the front"),
        ("s→v", "(1, 1)", "(3, 3)", "s→v→t (3, 5) joins the front"),
        ("s→w", "(2, 2)", "(3, 4)", "s→w→t (3, 4) replaces (3, 5)"),
        ("s→v→w", "(3, 1)", "(4, 3)", "s→v→w→t (4, 3) joins the front"),
    ]
    assert table.rows[0].cells[-1] == (
        "γ*(s) = 0. Extended along s→v (inserted), s→t (pruned by the front), s→w (inserted). "
        "Made permanent."
    )


@pytest.mark.parametrize("algorithm", playable())
def test_the_table_has_a_full_row_for_each_extraction(algorithm):
    for run in runs(algorithm):
        table = run_table(run)
        assert [row.step for row in table.rows] == [s.number for s in run.find(events.Extracted)]
        for row in table.rows:
            assert dict(zip(table.columns, row.cells, strict=True))["What came of it"]


@pytest.mark.parametrize("algorithm", playable())
def test_each_explanation_is_one_sentence(algorithm):
    groups = explanations(sample_run("shortcut", algorithm)).values()
    for sentence in [*MEANINGS.values(), *(text for group in groups for text in group.values())]:
        assert sentence.endswith(".")
        assert ". " not in sentence


def test_a_path_with_long_names_loses_its_middle_but_stays_apart_from_its_rival():
    start, end = "Hamburg Hauptbahnhof", ["Kassel-Wilhelmshöhe", "Frankfurt am Main"]
    arcs = [(start, "Bremen", (1, 4)), (start, "Uelzen", (2, 1))]
    arcs += [(town, "Hannover", (1, 1)) for town in ("Bremen", "Uelzen")]
    arcs += [("Hannover", end[0], (1, 1)), (*end, (9, 9)), (end[1], "t", (1, 1))]
    said = narrate(tmda.trace(graph_from_arcs(arcs), start, "t", algorithm="mda"))
    assert any(f"Extract {start}→…→{end[0]}→{end[1]} with" in sentence for sentence in said)
    rivals = [f"{start}→{town}→…→{end[1]}" for town in ("Bremen", "Uelzen")]
    assert any(all(path in sentence for path in rivals) for sentence in said)
