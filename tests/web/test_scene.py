"""A question's scene has the state of its run, and nothing of what it asks for."""

import json

import pytest

from tmda.teaching.exercises.sets import DIFFICULTIES, ExerciseSet
from tmda.teaching.notation import Notation
from tmda.web.exercises.scene import scene, views_of


def tasks(kinds, difficulty):
    questions = ExerciseSet(kinds, difficulty, 3 * len(kinds), 2).questions()
    return [task for question in questions for task in question.tasks]


def scene_of(task):
    return scene(task.shown, views_of(task.shown))


def placed(run, place):
    changes = run["steps"][1]["changes"]
    return [
        run["paths"][i] for table, i, value in changes if table == "place" and value[0] == place
    ]


@pytest.mark.parametrize("difficulty", DIFFICULTIES)
def test_a_scene_has_the_state_and_no_other_path(difficulty):
    for task in tasks(("extraction", "new-path", "next-path", "shortcut", "run-bda"), difficulty):
        pause, run = task.shown, scene_of(task)["run"]
        state, write = pause.trace.state_after(pause.number).forward, Notation(pause.trace.graph)
        queue = sorted(placed(run, "queue"), key=lambda path: path["rank"])
        by_node = sorted(state.queue, key=lambda path: path.head)
        assert [path["name"] for path in queue] == list(map(write.path, by_node))
        assert [path["name"] for path in placed(run, "front")] == list(map(write.path, state.front))
        waiting = {write.path(path) for paths in state.nqp.values() for path in paths}
        assert {path["name"] for path in placed(run, "nqp")} == waiting

        so_far = [getattr(step.event, "path", None) for step in pause.trace[: pause.number + 1]]
        known = {write.path(path) for path in [*so_far, pause.path] if path}
        assert {path["name"] for path in run["paths"]} <= {*known, ""}
        assert [step["text"] for step in run["steps"]] == ["", ""]
        assert not run["table"]["rows"]


@pytest.mark.parametrize("difficulty", DIFFICULTIES)
def test_only_an_easy_question_gives_the_costs_that_others_ask_for(difficulty):
    is_easy = difficulty == "easy"
    for task in tasks(("extraction",), difficulty):
        for path in placed(scene_of(task)["run"], "queue"):
            assert (path["estimate"] != "?", path["point"] is not None) == (is_easy, is_easy)
    for task in tasks(("new-path", "shortcut"), difficulty):
        run = scene_of(task)["run"]
        step = run["steps"][1]
        if step["path"] == step["current"]:  # a hard shortcut, which the student must find
            assert (difficulty, task.prompt) == ("hard", "What happens to the shortcut?")
        else:
            own = run["paths"][step["path"]]
            assert [own["cost"] != "?", own["estimate"] != "?", bool(own["point"])] == [is_easy] * 3


def test_a_question_on_the_whole_graph_has_no_path_and_only_a_table_has_pi():
    for task in tasks(("heuristic", "front", "table-mda", "table-bda"), "medium"):
        shown = scene_of(task)
        tables = {change[0] for change in shown["run"]["steps"][1]["changes"]}
        assert shown["views"] == ["graph"]
        assert tables == ({"pi", "point"} if "table" in task.prompt else set())
        assert [path["name"] for path in shown["run"]["paths"]] == [""]


def test_the_rest_of_a_recording_is_the_same_for_every_run():
    """So a field that the player gains cannot bring an answer along unseen."""
    own = {"nodes", "arcs", "source", "target", "paths", "steps"}
    runs = [scene_of(task)["run"] for task in tasks(("front",), "medium")]
    assert (
        len({json.dumps({k: run[k] for k in run.keys() - own}, sort_keys=True) for run in runs})
        == 1
    )
