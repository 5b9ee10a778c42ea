"""A run's table, against every table that some order of ties gives."""

import pickle
import random
from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from operator import le

import pytest
from click.testing import CliRunner

from tests import brute_force
from tests.teaching.handing_in import answers, as_read, graded, table
from tests.teaching.town import town
from tmda.cli import main
from tmda.graph import graph_from_arcs
from tmda.teaching.exercises.kinds import KINDS
from tmda.teaching.exercises.own_graph import graph_for_set
from tmda.teaching.exercises.question import Difficulty, NoQuestionError
from tmda.teaching.exercises.sets import DIFFICULTIES, ExerciseSet
from tmda.teaching.exercises.sheets.feedback import feedback_html
from tmda.teaching.exercises.sheets.worksheet import worksheet_html
from tmda.teaching.exercises.vectors import UnreadableError

TABLES = ("table-mda", "table-bda")


def add(x, y):
    return tuple(a + b for a, b in zip(x, y, strict=True))


def covered(cost, others):
    return any(all(map(le, other, cost)) for other in others)


class ByHand:
    """Both algorithms from the paper's text, sharing no code with the package. A path is a text."""

    def __init__(self, graph, has_shortcuts):
        self.has_shortcuts, self.target = has_shortcuts, graph.name(graph.target)
        rows = zip(graph.tails, graph.heads, graph.costs.tolist(), strict=True)
        self.arcs = [(graph.name(u), graph.name(v), tuple(cost)) for u, v, cost in rows]
        fronts = {n: brute_force.front(graph, v, graph.target) for v, n in enumerate(graph.nodes)}
        self.fronts = {name: front for name, front in fronts.items() if front}
        self.pi = {v: tuple(map(min, zip(*front, strict=True))) for v, front in self.fronts.items()}
        self.bound = tuple(max(costs) + 1 for costs in zip(*self.fronts["s"], strict=True))
        self.queue, self.found = {"s": (0, 0)}, defaultdict(list, s=[("s", (0, 0))])
        self.extracted, self.front, self.rows = defaultdict(list), [], []

    def is_pruned(self, node, cost):
        if node not in self.pi:
            return True
        estimate = add(cost, self.pi[node])
        if not self.has_shortcuts:
            return covered(estimate, [self.bound, *self.front]) or covered(
                cost, self.extracted[node]
            )
        gamma = min((other[1] for other in self.extracted[node]), default=1e9)
        return cost[1] >= gamma or estimate[1] >= min(p[1] for p in [self.bound, *self.front])

    def tables(self):
        if not self.queue:
            yield tuple(self.rows)
        least = min((add(cost, self.pi[v]) for v, cost in self.queue.items()), default=None)
        for node, cost in self.queue.items():
            for path in {p for p, own in self.found[node] if own == cost}:
                if add(cost, self.pi[node]) == least:
                    after = pickle.loads(pickle.dumps(self))  # a copy, and quicker than deepcopy
                    after.iterate(path, cost, least)
                    yield from after.tables()

    def iterate(self, path, cost, estimate):
        node = path[-1]
        self.rows.append((path, estimate))
        del self.queue[node]
        if self.has_shortcuts and estimate[0] >= self.bound[0]:
            return self.queue.clear()
        self.extracted[node].append(cost)
        if node == self.target and not self.has_shortcuts:
            self.front.append(cost)
        if waiting := [own for _, own in self.found[node] if not self.is_pruned(node, own)]:
            self.queue[node] = min(waiting)
        if self.has_shortcuts:
            if estimate[1] >= min(p[1] for p in [self.bound, *self.front]):
                return None
            self.front.append(add(cost, min(self.fronts[node])))
        if node == self.target or (self.has_shortcuts and len(self.fronts[node]) == 1):
            return None
        for tail, head, arc_cost in self.arcs:
            if tail == node and not self.is_pruned(head, new := add(cost, arc_cost)):
                self.found[head].append((path + head, new))
                self.queue[head] = min(self.queue.get(head, new), new)
        return None


def tied_graph(rng):
    """Costs this small tie often. One arc leads back, and its cycle may cost nothing."""
    ends = ["sa", "sb", "sc", "ad", "bd", "be", "ce", "ae", "cd", "ab", "db", "dt", "et"]
    costs = [(0, 0), (0, 2), (2, 0), (1, 1), (0, 2), (2, 0)]
    graph = graph_from_arcs([(u, v, rng.choice(costs)) for u, v in ends], nodes="sabcdet")
    return replace(graph, source=0, target=6)


def typed(rows, front):
    return [*(cell for path, estimate in rows for cell in (path, str(estimate))), front]


def front_text(graph):
    return " ".join(map(str, brute_force.front(graph, graph.source, graph.target)))


@pytest.mark.parametrize("kind", TABLES)
def test_every_order_of_ties_is_right_and_any_other_table_ends_at_its_first_mistake(kind):
    rng, with_ties, with_equal_paths = random.Random(kind), 0, 0
    for _ in range(65):
        graph = tied_graph(rng)
        try:
            [task] = KINDS[kind].on_graph(graph, Difficulty.EASY)[0].tasks
        except NoQuestionError:
            continue
        valid, front = (
            set(islice(ByHand(graph, kind == "table-bda").tables(), 300)),
            front_text(graph),
        )
        if len(valid) == 300:  # too many to list them all
            continue
        starts = {rows[:length] for rows in valid for length in range(len(rows) + 1)}
        every_row = sorted({row for rows in valid for row in rows})
        with_ties += len(valid) > 1
        with_equal_paths += len({(p[-1], c) for p, c in every_row}) < len(every_row)
        for rows in rng.sample(sorted(valid), min(len(valid), 6)):
            assert task.check(typed(rows, front)).right
            i = rng.randrange(len(rows) + 1)
            swapped = (*rows[:i], *rows[i : i + 2][::-1], *rows[i + 2 :])
            for other in (swapped, rows[:i], (*rows[:i], rng.choice(every_row), *rows[i:])):
                right = max(n for n in range(len(other) + 1) if other[:n] in starts)
                verdict = task.check(typed(other, front))
                assert verdict.wrong_row == (None if other in valid else right + 1)
                assert verdict.right == (other in valid)
    assert with_ties > 15
    assert with_equal_paths > 3


@pytest.mark.parametrize("kind", TABLES)
@pytest.mark.parametrize("difficulty", DIFFICULTIES)
def test_a_generated_table_is_a_real_run_and_paper_hides_its_length(kind, difficulty):
    exercises = ExerciseSet((kind,), difficulty, 6, 1)
    for question in exercises.questions():
        [task] = question.tasks
        graph = task.figure.graph
        valid = ByHand(graph, kind == "table-bda").tables()
        solution = [cell.replace("→", "") for cell in task.solution]
        assert solution in [typed(rows, front_text(graph)) for rows in valid]
    assert worksheet_html(exercises).count('<td data-column="Iteration">') == 6 * 16


def test_a_path_is_read_however_it_is_typed():
    exercises = ExerciseSet(("table-mda",), "easy", 1, 1, graph=graph_for_set(town(3)))
    [task] = exercises.question(0).tasks
    assert any("→₁" in cell for cell in task.solution)
    for arrow in ("→", " ", " -> ", ", ", "-", ""):
        bare = [cell.replace("→₁", "→").replace("→₂", "→") for cell in task.solution]
        assert task.check([cell.replace("→", arrow).upper() for cell in bare]).right
    assert task.check(["", " ", *task.solution]).right
    with pytest.raises(UnreadableError, match="Row 2: 'x' is not a number"):
        task.check([*task.solution[:3], "x", *task.solution[4:]])


def test_grading_gives_a_share_up_to_the_first_mistake_and_shows_that_row(tmp_path):
    exercises = ExerciseSet(("table-mda",), "medium", 1, 1, points="table-mda:9")
    solution = exercises.question(0).tasks[0].solution
    rows = len(solution) // 2
    given = {
        "All": solution,
        "Front": [*solution[:-1], ""],
        "Slip": [*solution[:6], "<i>s", *solution[7:]],
        "Typo": [*solution[:5], "?", *solution[6:]],
    }
    files = {f"{name}.json": answers(name, own, exercises=exercises) for name, own in given.items()}
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    scores = [
        row["score"]
        for row in table(CliRunner().invoke(main, ["grade", str(tmp_path)]).stdout_bytes)
    ]
    shares = [Fraction(right, rows + 1) for right in (rows + 1, rows, 3, 2)]
    assert list(map(float, scores)) == [float(round(9 * share, 2)) for share in shares]

    book = graded(files)
    sheet = as_read(feedback_html(book.grades[2]))
    marked = sheet.split('<tr class="mistake">')[1].split("</tr>")[0]
    assert "4 ✗" in marked
    assert "&lt;i&gt;s" in marked
    assert f"extracts {solution[6]}, with c̄" in sheet
    assert book.summary()[0]["commonest_wrong"] == "Only the front is wrong"
