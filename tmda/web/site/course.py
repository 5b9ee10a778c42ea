"""All the files of the site. They go into one folder, and link to each other by name alone."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import count

from tmda import samples
from tmda.algorithms import ALGORITHMS
from tmda.teaching.comparison import PRESETS
from tmda.teaching.exercises.sheets.zipping import file_stem
from tmda.teaching.figures import GraphFigure, PointsFigure
from tmda.teaching.lessons import LESSONS
from tmda.teaching.notation import vector_text
from tmda.textbook.tracing import trace
from tmda.web.exercises.export import practice_data
from tmda.web.exercises.screens import frame, storage_key
from tmda.web.lesson.data import lesson_data
from tmda.web.site import contents, runs
from tmda.web.site.contents import PRACTICE_TITLES, file_name
from tmda.web.site.page import COURSE_TITLE, Page, render, shared_files


def site_files(graph_pages: Sequence[Page] = ()) -> dict[str, bytes]:
    """Each file by its name. `graph_pages` play a teacher's own graphs, and come from `runs`."""
    own: dict[str, Page] = {}
    for page in graph_pages:
        stem = file_stem(page.title) if any(map(str.isalnum, page.title)) else "untitled"
        names = (file_name("graph", f"{stem}-{i}" if i > 1 else stem) for i in count(1))
        own[next(name for name in names if name not in own)] = page
    pages = own | {"index.html": _front_page(own)}
    return shared_files() | _standard_files() | {name: page.html() for name, page in pages.items()}


@cache
def _standard_files() -> dict[str, bytes]:
    """The pages that are the same in every teacher's site."""
    return {name: page.html() for name, page in _standard_pages()}


def _standard_pages() -> Iterator[tuple[str, Page]]:
    for name, lesson in LESSONS.items():
        data = lesson_data(name, contents.address)
        yield file_name("lesson", name), Page("lesson", "Lessons", lesson.title, "", data)

    for name, kind_title in PRACTICE_TITLES.items():
        for level, exercises in contents.practice_sets(name).items():
            title = f"{kind_title}, {level}"
            body, data = frame("practice", exercises, title), practice_data(exercises)
            page = Page("practice", "Practice", title, body, data)
            yield file_name("practice", name, level), page

    for name in samples.names():
        graph = samples.load(name)
        sample_page = runs.run_page(graph, graph.title, samples.algorithm_for(name))
        assert sample_page
        yield file_name("sample", name), sample_page

    presets = {preset.title: file_name("compare", name) for name, preset in PRESETS.items()}
    for name, preset in contents.comparisons().items():
        yield file_name("compare", name), runs.compare_page(preset, presets)


def _front_page(own: dict[str, Page]) -> Page:
    story = samples.load(samples.STORY)
    front = {vector_text(path.cost): path.cost for path in trace(story, "Home", "Campus").front}
    body = render(
        "front.html",
        title=COURSE_TITLE,
        own=own,
        story=GraphFigure(story),
        story_front=PointsFigure(front, story.objectives, frozenset(front)),
        contents=contents,
        samples=samples,
        storage_key=storage_key,
        ALGORITHMS=ALGORITHMS,
        LESSONS=LESSONS,
        PRESETS=PRESETS,
    )
    return Page("front", "", COURSE_TITLE, body, None)
