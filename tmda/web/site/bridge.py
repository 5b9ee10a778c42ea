"""What the site's pages ask of Python. This runs in the student's browser, inside worker.js."""

import json
import traceback
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from tmda.errors import InputError
from tmda.formats.common.files import Upload
from tmda.formats.document import from_document, parse_json
from tmda.formats.link import encode_graph
from tmda.formats.writers import write_graph
from tmda.teaching import what_if
from tmda.web.editor.draft import EditorGraph, from_draft
from tmda.web.editor.drawing import BLANK, Drawing, check_playable
from tmda.web.player.playing import default_sample, graph_fields
from tmda.web.site.stepping import Json, Query, graph_in, pair_view, run_view, with_ends
from tmda.wording import file_stem

# Each page has a worker of its own, and so at most one editor.
_drawing = Drawing()


def answer(request: str) -> str:
    """The request is a name from `_REQUESTS` and its arguments. Both ways, the text is JSON."""
    name, values = json.loads(request)
    try:
        return json.dumps({"reply": _REQUESTS[name](**values)})
    except InputError as error:
        return json.dumps({"refusal": str(error)})
    except Exception as error:  # the page must not wait for ever
        traceback.print_exc()
        return json.dumps({"refusal": f"tmda failed at this ({type(error).__name__}: {error})."})


def _run(query: Query, document: Json | None = None, draft: EditorGraph | None = None) -> Json:
    """A teacher's `document` or the student's `draft` plays if the link names no graph."""
    if not graph_fields(query):
        if document:
            return run_view(from_document(document), query)
        if draft and draft["arcs"]:
            return run_view(from_draft(draft), query)
        query = {**query, "sample": default_sample(query)}
    return run_view(graph_in(query), query)


def _pair(query: Query) -> Json:
    return pair_view(graph_in(query), query)


def _edit(draft: EditorGraph, revision: str) -> Json:
    _drawing.edit(draft, revision)
    return _drawing.shown()


def _open(query: Query | None = None, file: tuple[str, str] | None = None) -> Json:
    """Replaces the drawing with a link's graph, with a file's name and text, or with nothing."""
    if query:
        graph = what_if.with_changes(with_ends(graph_in(query), query), what_if.changes_in(query))
        if "graph" not in query:
            graph = replace(graph, description="")  # what it says may not survive an edit
    elif file:
        try:
            graph = with_ends(from_document(parse_json(Upload(file[0], file[1].encode()))), {})
        except InputError as error:
            advice = "This page opens graph documents. Paste a table's rows into the list of arcs."
            raise InputError(f"{error} {advice}") from None
    else:
        graph = BLANK
    _drawing.replace(graph)
    return _drawing.shown()


def _save(draft: EditorGraph) -> Json:
    graph = from_draft(draft)
    return {"name": f"{file_stem(graph.title)}.json", "text": write_graph(graph, "json").decode()}


def _link(draft: EditorGraph) -> Json:
    graph = from_draft(draft)
    check_playable(graph)
    try:
        return {"graph": encode_graph(graph)}
    except InputError as error:
        return {"problem": str(error)}


def _practice(query: Query) -> Json:
    from tmda.teaching.exercises.sets import set_to_open  # slow to import, with Jinja
    from tmda.web.exercises.screens import marked_by_python

    return marked_by_python(set_to_open(query))


def _mark(query: Query, request: Json) -> Json:
    from tmda.teaching.exercises.sets import set_from_query
    from tmda.web.exercises.marker import reply_to

    return reply_to(request, set_from_query(query))


_REQUESTS: dict[str, Callable[..., Any]] = {
    "run": _run,
    "pair": _pair,
    "edit": _edit,
    "open": _open,
    "save": _save,
    "link": _link,
    "practice": _practice,
    "mark": _mark,
}
