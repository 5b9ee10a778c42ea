"""The visitor's attempts. The session holds them across pages, and the browser across reloads."""

import contextlib
import hashlib
from collections import Counter
from dataclasses import dataclass, field

import streamlit as st

from tmda.errors import InputError
from tmda.teaching.exercises.answer_file import read_progress, write_progress
from tmda.teaching.exercises.attempt import Attempt
from tmda.teaching.exercises.sets import ExerciseSet, name_key
from tmda.ui.widgets import storage

_STORAGE_KEY = "tmda.exercises.1"
_MOST_STORED = 20
_SEPARATOR = "\f"  # JSON escapes it, so it is in no answer file


@dataclass
class Progress:
    # The one opened last comes last.
    attempts: dict[ExerciseSet, Attempt] = field(default_factory=dict)
    # The question and step on screen. One past the last question is the summary.
    places: dict[ExerciseSet, tuple[int, int]] = field(default_factory=dict)
    # The set that the page returns to when it is opened without a link.
    current: ExerciseSet | None = None
    restarts: Counter[ExerciseSet] = field(default_factory=Counter)

    def open(self, exercises: ExerciseSet) -> Attempt:
        self.current = exercises
        attempt = self.attempts.pop(exercises, Attempt.begin(exercises))
        self.attempts[exercises] = attempt
        return attempt

    def start_over(self, exercises: ExerciseSet) -> None:
        self.attempts[exercises] = Attempt.begin(exercises)
        self.places.pop(exercises, None)
        self.restarts[exercises] += 1

    def identity(self, attempt: Attempt) -> str:
        """For widgets' keys, so that nothing typed in one attempt shows in another."""
        exercises = attempt.exercises
        variant = attempt.student if exercises.variants else ""
        parts = exercises.query_text(), variant, self.restarts[exercises]
        return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]

    def begun(self) -> list[Attempt]:
        return [attempt for attempt in self.attempts.values() if attempt.is_begun][-_MOST_STORED:]

    def merge(self, stored: Attempt) -> None:
        exercises = stored.exercises
        own = self.attempts.get(exercises)
        if own is None or not own.is_begun:
            self.attempts[exercises] = stored
            self.places.pop(exercises, None)
        elif not exercises.variants or name_key(own.student) == name_key(stored.student):
            own.student = own.student or stored.student
            # The stored answers came first, unless the session has taken a question further.
            pairs = zip(stored.answers, own.answers, strict=True)
            own.answers = [max(pair, key=len) for pair in pairs]
            drafts, own.drafts = stored.drafts | own.drafts, {}
            for (index, step), answer in drafts.items():
                own.draft(index, step, answer)


def progress() -> Progress:
    return st.session_state.setdefault("exercises-progress", Progress())


def keep_in_browser() -> None:
    storage.keep(_STORAGE_KEY, _SEPARATOR.join(map(write_progress, progress().begun())), _restore)


def _restore(stored: object) -> None:
    for text in str(stored).split(_SEPARATOR)[-_MOST_STORED:]:
        with contextlib.suppress(InputError):
            progress().merge(read_progress(text))
