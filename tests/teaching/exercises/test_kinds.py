"""Every kind of exercise, answered by brute force from what the student is shown."""

import hashlib
import re
from collections import Counter
from functools import cache
from itertools import pairwise

import pytest

from tests import brute_force
from tmda import samples
from tmda.formats.link import decode_graph, encode_graph
from tmda.graph import graph_from_arcs
from tmda.teaching.exercises import graphs
from tmda.teaching.exercises.forms import DrawGraph, PickMany, PickOne
from tmda.teaching.exercises.kinds import KINDS
from tmda.teaching.exercises.sets import DIFFICULTIES, ExerciseSet
from tmda.teaching.exercises.vectors import (
    UnreadableError,
)
from tmda.teaching.exercises.whole_run import whole_run
from tmda.textbook import events

# Each kind's questions are generated once, by whichever test comes first.
pytestmark = pytest.mark.slow
SEEDS = 201  # 67 for each difficulty


@cache
def questions(kind):
    levels = list(DIFFICULTIES)
    seeds = range(30 if kind in ("run-bda", "table-mda", "table-bda") else SEEDS)  # those are long
    return [ExerciseSet((kind,), levels[seed % 3], 1, seed).question(0) for seed in seeds]


def tasks(kind):
    return [task for question in questions(kind) for task in question.tasks]


def covers(x, y):
    return all(a <= b for a, b in zip(x, y, strict=True))


def add(*vectors):
    return tuple(map(sum, zip(*vectors, strict=True)))


class Student:
    """Works from a task's graph, prompt and tables alone, and shares no code with the searches."""

    def __init__(self, task):
        self.task, self.graph = task, task.figure.graph
        graph, self.zero = self.graph, (0,) * len(self.graph.objectives)
        ends = zip(graph.tails, graph.heads, graph.costs.tolist(), strict=True)
        self.arcs = {(graph.name(u), graph.name(v)): tuple(cost) for u, v, cost in ends}
        self.fronts = {
            name: brute_force.front(graph, v, graph.target) for v, name in enumerate(graph.nodes)
        }
        self.pi = {v: tuple(map(min, zip(*front, strict=True))) for v, front in self.fronts.items()}
        orders = [(i, *range(len(self.zero))) for i in range(len(self.zero))]
        extremes = [min(self.fronts["s"], key=lambda c, o=o: [c[i] for i in o]) for o in orders]
        self.bound = tuple(max(column) + 1 for column in zip(*extremes, strict=True))
        self.biobjective = "T-BDA has" in task.setting

    def cost(self, path):
        return add(self.zero, *(self.arcs[arc] for arc in pairwise(path)))

    def estimate(self, path):
        return add(self.cost(path), self.pi[path[-1]])

    def listed(self, title):
        """The paths in a table, whose numbers must be right."""
        paths = []
        for table in self.task.tables:
            for row in table.rows if table.title.startswith(title) else ():
                cells = dict(zip(table.columns, row, strict=True))
                paths.append(path := cells["path"].replace("→", ""))
                assert cells["c"] == str(self.cost(path))
                assert cells.get("c̄") in (None, str(self.estimate(path)))
        return paths

    def pruned_by(self, path):
        cost, estimate = self.cost(path), self.estimate(path)
        front = [self.cost(p) for p in self.listed("Front")]
        limits = dict(row for table in self.task.tables if not table.columns for row in table.rows)
        if self.biobjective:
            assert limits["β₂"] == str(front[-1][1])
            gamma = float(limits[f"γ*({path[-1]})"].replace("∞", "inf"))
            tests = {"front": front[-1][1] <= estimate[1], "node": gamma <= cost[1]}
        else:
            assert limits["β"] == str(self.bound)
            at_node = self.listed("Front" if path[-1] == "t" else "Permanent")
            tests = {
                "bound": covers(self.bound, estimate),
                "front": any(covers(point, estimate) for point in front),
                "node": any(covers(self.cost(p), cost) for p in at_node),
            }
        return {name for name, holds in tests.items() if holds}

    def smallest(self, paths):
        least = min(map(self.estimate, paths), default=None)
        return {"-".join(path) for path in paths if self.estimate(path) == least}

    def valid_choices(self):
        prompt = self.task.prompt
        if prompt == "Which path is extracted next?":
            return self.smallest(self.listed("Queue"))
        if prompt.endswith("return?"):
            waiting = self.listed(("NQP lists", "Paths to"))
            return self.smallest([p for p in waiting if not self.pruned_by(p)]) or {"none"}
        if prompt == "What happens to the shortcut?":
            path = re.search(r"has extracted (\S+),", self.task.setting)[1].replace("→", "")
            shortcut = add(self.cost(path), self.fronts[path[-1]][0])
            front = [self.cost(p) for p in self.listed("Front")]
            if any(covers(point, shortcut) for point in front):
                return {"rejected"}
            return {"replacement" if any(covers(shortcut, point) for point in front) else "added"}
        new = re.fullmatch(r"What happens to (\S+)\?", prompt)[1].replace("→", "")
        queued = [p for p in self.listed("Queue") if p[-1] == new[-1]]
        if not queued:
            return self.pruned_by(new) or {"insert"}
        assert self.cost(new) != self.cost(queued[0])
        return self.pruned_by(new) or {
            "decrease" if self.cost(new) < self.cost(queued[0]) else "wait"
        }


@pytest.mark.parametrize("kind", ["extraction", "new-path", "next-path", "shortcut", "run"])
def test_exactly_the_valid_choices_score(kind):
    for task in tasks(kind):
        student = Student(task)
        assert {task.figure.graph.name(v): pi for v, pi in task.figure.pi.items()} == student.pi
        scoring = {option for option in task.form.options if task.check([option]).right}
        assert scoring == student.valid_choices()
        assert task.solution[0] in scoring
        for option in task.form.options.keys() - scoring:
            assert re.search(r"\(\d+, \d+|₂ = \d+", task.check([option]).reason)


@pytest.mark.parametrize(
    ("kind", "outcomes"),
    [
        ("new-path", {"insert", "decrease", "wait", "bound", "front", "node"}),
        ("shortcut", {"added", "rejected", "replacement"}),
    ],
)
def test_no_outcome_is_rare(kind, outcomes):
    asked = Counter(task.solution[0] for task in tasks(kind))
    assert set(asked) == outcomes
    assert min(asked.values()) > SEEDS / len(outcomes) / 2


@pytest.mark.parametrize("kind", ["extraction", "new-path", "run"])
def test_ties_do_come_up(kind):
    assert any(sum(t.check([o]).right for o in t.form.options) > 1 for t in tasks(kind))


def test_a_run_asks_about_every_new_path_and_ends_with_the_true_front():
    for question in questions("run"):
        run, graph = whole_run(question), question.run.graph
        front = brute_force.front(graph, graph.source, graph.target)
        assert run.note.startswith(f"The front is {' '.join(map(str, front))}.")
        assert [cost for _, cost in run.front.rows] == list(map(str, front))
        assert len(run.iterations.rows) == len(question.run.find(events.Extracted))
        verdicts = [task.check(task.solution) for task in question.tasks]
        steps = [verdict.step for verdict in verdicts]
        assert steps == sorted(set(steps))
        assert len(run.rest) == len(question.run) - steps[-1] - 1
        extended = verdicts[0].trace.find(events.Extended)
        assert {step.number + 1 for step in extended} <= set(steps)


def answer_in_full(task):
    """The right answer to one of the tasks that only `run-bda` has, or None for another task."""
    student, named = Student(task), re.search(r"has extracted ([\w→]+)", task.setting)
    path = "s" if "extracted the empty" in task.setting else named and named[1].replace("→", "")
    if task.prompt == "What does the whole shortcut cost?":
        return str(add(student.cost(path), student.fronts[path[-1]][0]))
    if task.prompt == "What do the tests on extraction decide?":
        first, second = student.estimate(path)
        last = student.cost(student.listed("Front")[-1])
        assert task.tables[-1].rows == [("β₁", str(student.bound[0])), ("β₂", str(last[1]))]
        if first > student.fronts["s"][-1][0]:
            return "stop"
        return "drop" if second >= last[1] else "keep"
    if task.prompt == "What does the path that it returns cost?":
        assert sum("►" in row[1] for row in task.tables[0].rows) == sum(
            head == path[-1] for _, head in student.arcs
        )
        # Every permanent path, so that a pointer which is too far on would be noticed.
        names = (re.sub("[► →]", "", name) for _, name, cost in task.tables[0].rows if cost)
        rebuilt = (name + path[-1] for name in names)
        costs = [student.cost(p) for p in rebuilt if not student.pruned_by(p)]
        return str(min(costs)) if costs else "none"
    return None


def test_t_bda_in_full_has_the_student_find_shortcuts_rebuild_paths_and_stop():
    for question in questions("run-bda"):
        answers = []
        for task in question.tasks:
            if right := answer_in_full(task):
                answers.append((task.prompt, right))
                is_choice = isinstance(task.form, PickOne)
                tried = set(task.form.options) if is_choice else {right, "(0, 0)", "99 1"}
                assert {answer for answer in tried if task.check([answer]).right} == {right}
            else:
                scoring = {option for option in task.form.options if task.check([option]).right}
                assert scoring == Student(task).valid_choices()
        assert answers[-1][1] == "stop"
        assert any("returns" in prompt and right != "none" for prompt, right in answers)
        assert sum("shortcut" in prompt for prompt, _ in answers) >= 2


def test_each_level_of_t_bda_in_full_is_longer_than_the_last():
    lengths = [len(question.tasks) for question in questions("run-bda")]
    medium_run = [len(question.tasks) for question in questions("run")[1::3]]
    for shorter, longer in pairwise([medium_run, lengths[::3], lengths[1::3], lengths[2::3]]):
        assert max(shorter) < min(longer)


def test_non_dominated_points():
    for task in tasks("dominance"):
        points = task.figure.points
        front = brute_force.non_dominated(points.values())
        right = {name for name, cost in points.items() if cost in front}
        assert 3 <= len(right) <= len(points) - 2
        assert task.check(sorted(right, reverse=True)).right
        for name in points:
            verdict = task.check(list(right ^ {name}))
            assert not verdict.right
            assert f"{name} {points[name]}" in verdict.reason
            assert verdict.trace[verdict.step].event.path.cost == points[name]


def test_heuristic_and_bound():
    for task in tasks("heuristic"):
        student = Student(task)
        nadir = tuple(map(max, zip(*student.fronts["s"], strict=True)))
        right = [student.pi[label[2]] for label in task.form.labels[:-1]] + [add(nadir, (1, 1))]
        assert task.check([f"{a} {b}" for a, b in right]).right
        for i, vector in enumerate(right):
            verdict = task.check(
                list(map(str, [*right[:i], add(vector, (0, -1)), *right[i + 1 :]]))
            )
            assert not verdict.right
            assert verdict.reason.startswith(f"{task.form.labels[i]} is {vector}, not")


def test_final_front():
    for task in tasks("front"):
        graph = task.figure.graph
        costs = brute_force.simple_path_costs(graph, graph.source, graph.target)
        front = set(brute_force.non_dominated(costs))
        assert 2 <= len(front) < len(costs)
        assert task.check(["; ".join(f"{a},{b}" for a, b in sorted(front, reverse=True))]).right
        for point in {*costs, (0, 0)}:
            verdict = task.check([str(front ^ {point})])
            assert not verdict.right
            assert str(point) in verdict.reason


def fan(costs):
    """One path from s to t for each cost."""
    arcs = [("s", i, cost) for i, cost in enumerate(costs)]
    return drawn(arcs + [(i, "t", (0, 0)) for i in range(len(costs))])


def drawn(arcs):
    names = dict.fromkeys(["s", *(end for arc in arcs for end in arc[:2] if end != "t"), "t"])
    return [encode_graph(graphs.placed_graph({v: (i, i % 2) for i, v in enumerate(names)}, arcs))]


def test_built_graphs():
    two_ways = [("s", "t", (1, 9)), ("s", "t", (9, 1))]
    reaching = {
        "three efficient": fan([(i, 9 - i) for i in range(3)]),
        "five efficient": fan([(i, 9 - i) for i in range(5)] + [(9, 9)]),
        "decreaseKey": drawn([("s", "t", (5, 1)), ("s", "v", (1, 3)), ("v", "t", (1, 3))]),
        "nextQueuePath": drawn(two_ways),
        "bound": fan([(1, 1), (2, 2)]),
        "replaces": [encode_graph(samples.load("shortcut"))],
    }
    asked = set()
    for task in tasks("build"):
        [goal] = [goal for goal in reaching if goal in task.prompt]
        asked.add(goal)
        assert task.check(task.solution).right
        assert not task.check([encode_graph(task.form.start)]).right
        assert not task.check(fan([(1, 1)])).right
        example = decode_graph(task.solution[0])
        front = brute_force.front(example, example.source, example.target)
        if "efficient" in goal:
            assert len(front) == (3 if "three" in goal else 5)
            assert not task.check(fan([(i, 9 - i) for i in range(4)] + [(9, 9)])).right
        if point := re.search(r"put (.*) on the front", task.setting):
            assert point[1] in map(str, front)
        else:
            assert task.check(reaching[goal]).right
    assert asked == set(reaching)


def test_a_hard_graph_needs_its_point_and_no_parallel_arcs():
    task = next(t for t in tasks("build") if "five" in t.prompt and "put" in t.setting)
    a, b = map(int, re.findall(r"\d+", task.setting))
    costs = [(a + i, b - i) for i in range(5)]
    assert task.check(fan(costs)).right
    assert "not on the front" in task.check(fan([(x + 1, y) for x, y in costs])).reason
    assert "parallel" in task.check(drawn([("s", "t", cost) for cost in costs])).reason


def test_a_graph_that_cannot_be_run_is_not_a_wrong_one():
    task = tasks("build")[0]
    no_ends = encode_graph(graph_from_arcs([("s", "t", (1, 1))]))
    for answer in ([no_ends], drawn([("s", "t", (1, 1, 1))]), fan([(1, 1)] * 11), ["1.x"], []):
        with pytest.raises(UnreadableError):
            task.check(answer)


def fingerprint(task):
    """All that an answer file depends on, and none of the wording."""
    form = task.form
    if isinstance(form, DrawGraph):
        example = decode_graph(task.solution[0])
        probes = [fan([(1, 1), (2, 2)]), fan([(1, 3), (2, 2), (3, 1)])]
        point = re.findall(r"\d+", task.setting)
        return example.costs.tolist(), point, [task.check(probe).right for probe in probes]
    figure = task.figure
    if isinstance(form, PickMany):
        return dict(figure.points), task.solution
    arcs = [
        array.tolist() for array in (figure.graph.tails, figure.graph.heads, figure.graph.costs)
    ]
    if isinstance(form, PickOne):
        return arcs, sorted((key, task.check([key]).right) for key in form.options)
    return arcs, re.findall(r"\d+", " ".join(task.solution))


# A failure here means that saved answer files would be regraded against other questions. Undo
# the change, or ship it as a new kind under a new name.
PINNED = {
    "dominance": "19f8776d6d5596a5",
    "heuristic": "193dde50d10bce87",
    "extraction": "b8b502c0d75caf4e",
    "new-path": "ffe112093be2c0cf",
    "next-path": "224793ce7428a6ab",
    "shortcut": "164e9ce6b0714eb0",
    "front": "419fe9a5a812c4e8",
    "run": "4e5260b1511f6246",
    "run-bda": "1cf1eb0b8320f116",
    "table-mda": "1955a3f4f7c8ffc4",
    "table-bda": "a030741c8fb62493",
    "build": "0929e58869488095",
}


@pytest.mark.parametrize("kind", KINDS)
def test_a_seed_gives_the_same_question_for_ever(kind):
    text = repr([fingerprint(task) for task in tasks(kind)])
    assert hashlib.sha256(text.encode()).hexdigest()[:16] == PINNED[kind]
