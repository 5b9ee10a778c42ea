"""What a question shows of a run, as a recording for the player that has only that one step.

Only what is listed here leaves Python, so the page cannot give away what comes next.
"""

from functools import lru_cache
from typing import Any

from tmda.teaching.exercises.question import Pause
from tmda.teaching.figures import PointsFigure
from tmda.textbook import events
from tmda.textbook.tracing import Trace
from tmda.web.player.playing import query_of
from tmda.web.player.recording import Json, record

# The player's tables that make up a search's state. The others tell of its past.
_STATE = ("place", "pi", "gamma", "pointer", "point")
_NO_COSTS: Json = {"cost": "?", "estimate": "?", "point": None}
# Where a step is about no path, the player would take it for the last one, and light the front.
_NO_PATH: Json = {"name": "", "head": -1, "arcs": [], "side": 0, "shortcut": False, **_NO_COSTS}


@lru_cache(maxsize=32)
def explanation(trace: Trace) -> Json:
    """The whole run, for the player that explains a verdict."""
    return {"run": record(trace), "query": query_of(trace)}


def views_of(shown: Pause | PointsFigure | None) -> list[str]:
    if not isinstance(shown, Pause):
        return ["costs"] if shown else []
    has_begun = isinstance(shown.trace[shown.number].event, events.PathEvent | events.Finished)
    return ["graph", "costs", "queue", "lists", "permanent"] if has_begun else ["graph"]


def scene(shown: Pause | PointsFigure, views: list[str]) -> Json:
    if isinstance(shown, Pause):
        return {"run": _paused_run(shown), "views": views}
    points = [{"text": name, "point": [*map(float, c[:2])]} for name, c in shown.points.items()]
    return {"points": points, "objectives": shown.axes}


def _paused_run(pause: Pause) -> Json:
    run, event = explanation(pause.trace)["run"], pause.trace[pause.number].event
    state = {
        (table, key): value
        for step in run["steps"][: pause.number + 1]
        for table, key, value in step["changes"]
        if table in _STATE
    }
    placed = {key: value for (table, key), value in state.items() if table == "place" and value}
    changes = [[table, key, value] for (table, key), value in state.items() if table != "place"]
    changes += [["place", i, place] for i, place in enumerate(placed.values())]
    paths = [_as_shown(run["paths"][key], place, pause) for key, (place, _) in placed.items()]

    def add(path: Json) -> int:
        known = [(other["arcs"], other["shortcut"]) for other in paths]
        if (path["arcs"], path["shortcut"]) in known:
            return known.index((path["arcs"], path["shortcut"]))
        paths.append(path | {"rank": -1})
        return len(paths) - 1

    step = _blank_step("", changes)
    if own := pause.path:
        path = next(
            p for p in run["paths"] if (p["arcs"], p["shortcut"]) == (own.arcs, own.shortcut)
        )
        step["current"] = add(run["paths"][run["steps"][pause.number]["current"]])
        step["path"] = add(path if pause.shows_path_costs else path | _NO_COSTS)
    elif not isinstance(event, events.Finished):
        step["path"] = len(paths)
        paths.append(_NO_PATH | {"rank": -1})
    return run | {
        "paths": paths,
        "steps": [_blank_step("start", []), step],
        "queueOrder": "node",
        "code": [],
        "table": {"columns": [], "rows": []},
    }


def _as_shown(path: Json, place: str, pause: Pause) -> Json:
    """The queue goes by node, since its own order would give the next extraction away."""
    if place != "queue":
        return path | {"rank": 0}
    hidden = {} if pause.shows_estimates else {"estimate": "?", "point": None}
    return path | hidden | {"rank": path["head"]}


def _blank_step(line: str, changes: list[Any]) -> Json:
    named: Json = {"nodes": [], "arcs": []}
    step = {"text": "", "named": named, "kind": "", "line": line, "iteration": 0, "side": 0}
    return step | {"changes": changes}
