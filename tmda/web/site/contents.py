"""Which comparisons and practice sets the site has, and its address for each link of the app."""

from dataclasses import dataclass
from functools import cache
from urllib.parse import parse_qsl, urlencode

from tmda import samples
from tmda.teaching.comparison import PRESETS, Preset, preset_in, sides_in
from tmda.teaching.exercises.kinds import KINDS
from tmda.teaching.exercises.sets import DIFFICULTIES, ExerciseSet, kinds_in
from tmda.teaching.lessons import LESSONS, place_in
from tmda.web.exercises.export import PRACTICE_KINDS

_MIXED = "mixed"
PRACTICE_TITLES = {kind: KINDS[kind].title for kind in PRACTICE_KINDS} | {
    _MIXED: "One of each kind"
}
# Only Python can mark these, so they need the editor's runtime.
PYTHON_TITLES = {name: kind.title for name, kind in KINDS.items() if kind.needs_python}
WHOLE_RUNS = ("run", "run-bda")
# The practice pages hold their answers, so they use seeds that no teacher would give to homework.
_SEED, _MIXED_SEED = 211_010_978, 211_010_979
# The fields of an app's link that the site's pages read too.
_KEPT_FIELDS = ("part", "algorithm", "step", "projector", "panels", "enlarge", "follow")
# With the editor, these pages take every link of the app's page with that path.
PYTHON_PAGES = {"": "step-through.html", "build": "build.html", "exercises": "practice.html"}


def file_name(*words: str) -> str:
    """As in "practice-front-easy.html". Teachers link to these names, so they must stay."""
    return f"{'-'.join(words)}.html"


def practice_sets(name: str) -> dict[str, ExerciseSet]:
    """The set of each difficulty, for one of `PRACTICE_TITLES`."""
    if name == _MIXED:
        kinds, count, seed = PRACTICE_KINDS, len(PRACTICE_KINDS), _MIXED_SEED
    else:
        kinds, count, seed = (name,), 3 if name in WHOLE_RUNS else 6, _SEED
    return {level: ExerciseSet(kinds, level, count, seed) for level in DIFFICULTIES}


@cache
def comparisons() -> dict[str, Preset]:
    """The presets, and the other comparisons on samples that the lessons link to."""
    found = dict(PRESETS)
    for lesson in LESSONS.values():
        for link in lesson.onward.values():
            if link.startswith("compare?sample="):
                asked = _comparison_in(dict(parse_qsl(link.partition("?")[2])))
                words = [asked.sample, *(side.algorithm for side in asked.sides)]
                found.setdefault("-".join(words), asked)
    return found


@dataclass(frozen=True)
class Course:
    """What a teacher chooses for their site, besides their own graphs."""

    lessons: frozenset[str] = frozenset(LESSONS)
    has_editor: bool = False

    def address(self, link: str) -> str | None:
        """The site's address for a link such as "compare?preset=boa". None if it lacks the page."""
        path, _, fields = link.removeprefix("./").partition("?")
        query = dict(parse_qsl(fields))
        if name := self._prepared(path, query):
            fields = urlencode({field: query[field] for field in _KEPT_FIELDS if field in query})
        elif not (self.has_editor and (name := PYTHON_PAGES.get(path))):
            return None
        return f"{name}?{fields}" if fields else name

    def _prepared(self, path: str, query: dict[str, str]) -> str | None:
        if path == "learn" and (lesson := place_in(query)[0]) in self.lessons:
            return file_name("lesson", lesson)
        if path == "" and query.get("sample") in samples.names() and "off" not in query:
            return file_name("sample", query["sample"])
        if path == "compare" and not query.keys() & {"experiment", "graph", "generate"}:
            asked = _comparison_in(query)
            for name, preset in comparisons().items():
                if (preset.sample, preset.sides) == (asked.sample, asked.sides):
                    return file_name("compare", name)
        if path == "exercises" and not (self.has_editor and query.get("seed") == "new"):
            kinds = kinds_in(query.get("kinds", ""))
            name = kinds[0] if len(kinds) == 1 else _MIXED
            if name in PRACTICE_TITLES:
                return file_name("practice", name, query.get("difficulty", "medium"))
        return None


def _comparison_in(query: dict[str, str]) -> Preset:
    sample = query.get("sample", preset_in(query).sample)
    first, second = sides_in(query, len(samples.load(sample).objectives))
    return Preset(f"{first.title} vs {second.title}", sample, (first, second))
