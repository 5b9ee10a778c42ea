"""All the files of the site. They go into one folder, and link to each other by name alone."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import count

from tmda import samples
from tmda.teaching.comparison import PRESETS
from tmda.teaching.exercises.sheets.zipping import file_stem
from tmda.teaching.figures import GraphFigure, PointsFigure
from tmda.teaching.lessons import LESSONS
from tmda.teaching.lessons.lesson import Playing
from tmda.teaching.notation import vector_text
from tmda.textbook.tracing import trace
from tmda.web import bundle
from tmda.web.editor.draft import EDITOR_LIMITS
from tmda.web.editor.drawing import SHARE_LINKS, SHARE_NOTE, Drawing
from tmda.web.exercises.export import practice_data
from tmda.web.exercises.screens import frame, storage_key
from tmda.web.lesson.data import lesson_data
from tmda.web.player.playing import query_of
from tmda.web.site import contents, runs, runtime
from tmda.web.site.contents import PRACTICE_TITLES, PYTHON_PAGES, Course, file_name
from tmda.web.site.page import COURSE_TITLE, Page, render, shared_files


def site_files(course: Course, graph_pages: Sequence[Page] = ()) -> dict[str, bytes]:
    """Each file by its name. `graph_pages` play a teacher's own graphs, and come from `runs`."""
    own: dict[str, Page] = {}
    for page in graph_pages:
        stem = file_stem(page.title) if any(map(str.isalnum, page.title)) else "untitled"
        names = (file_name("graph", f"{stem}-{i}" if i > 1 else stem) for i in count(1))
        own[next(name for name in names if name not in own)] = page
    pages = own | {"index.html": _front_page(course, own)}
    files = {name: page.html(course.has_editor) for name, page in pages.items()}
    return shared_files(course.has_editor) | _standard_files(course) | files


@cache
def _standard_files(course: Course) -> dict[str, bytes]:
    """The pages that do not depend on a teacher's graphs."""
    pages = {**dict(_lesson_pages(course)), **_prepared_pages()}
    if course.has_editor:
        pages |= _python_pages(course)
    return {name: page.html(course.has_editor) for name, page in pages.items()}


def _lesson_pages(course: Course) -> Iterator[tuple[str, Page]]:
    for name in course.lessons:
        figures = [part.figure for part in LESSONS[name].parts]
        queries = [query_of(f.trace) if isinstance(f, Playing) else None for f in figures]
        data = {"lesson": lesson_data(name, course.address), "queries": queries}
        yield file_name("lesson", name), Page("lesson", "Lessons", LESSONS[name].title, "", data)


def _prepared_pages() -> dict[str, Page]:
    pages = {}
    for name, kind_title in PRACTICE_TITLES.items():
        for level, exercises in contents.practice_sets(name).items():
            title = f"{kind_title}, {level}"
            body, data = frame("practice", exercises, title), practice_data(exercises)
            page = Page("practice", "Practice", title, body, data)
            pages[file_name("practice", name, level)] = page

    for name in samples.names():
        graph = samples.load(name)
        sample_page = runs.run_page(graph, graph.title, name)
        assert sample_page
        pages[file_name("sample", name)] = sample_page

    presets = {preset.title: file_name("compare", name) for name, preset in PRESETS.items()}
    for name, preset in contents.comparisons().items():
        pages[file_name("compare", name)] = runs.compare_page(preset, presets)
    return pages


def _python_pages(course: Course) -> dict[str, Page]:
    """The pages for which nothing is prepared. Python makes what they show, in the browser."""
    links = {label: course.address(link) for label, link in SHARE_LINKS.items()}
    canvas = bundle.read("editor/editor.html")
    editor = render("build.html", editor=canvas, links=links, note=SHARE_NOTE)
    drawing = {"blank": Drawing().shown(), "limits": EDITOR_LIMITS}
    heading = render("heading.html", title="Step through", choices={})
    return {
        PYTHON_PAGES["build"]: Page("build", "Build", "Build a graph", editor, drawing),
        PYTHON_PAGES[""]: Page("run", "Build", "Step through", heading, None),
        PYTHON_PAGES["exercises"]: Page("practice", "Practice", "A fresh set", "", None),
    }


def _front_page(course: Course, own: dict[str, Page]) -> Page:
    story = samples.load(samples.STORY)
    front = {vector_text(path.cost): path.cost for path in trace(story, "Home", "Campus").front}
    body = render(
        "front.html",
        title=COURSE_TITLE,
        course=course,
        own=own,
        licences=runtime.LICENCES,
        story=GraphFigure(story),
        story_front=PointsFigure(front, story.objectives, frozenset(front)),
        contents=contents,
        samples=samples,
        storage_key=storage_key,
        LESSONS=LESSONS,
        PRESETS=PRESETS,
    )
    return Page("front", "", COURSE_TITLE, body, None)
