"""Finds a file's student on the class list and in the platform's sheet. It never guesses."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from tmda.teaching.exercises.attempt import Attempt
from tmda.teaching.exercises.grading.course_sheet import CourseSheet, SheetRow
from tmda.teaching.exercises.grading.platforms import BLACKBOARD, CANVAS, MOODLE, Account
from tmda.teaching.exercises.sets import name_key
from tmda.teaching.exercises.students import Student, id_key, names_fit, plain_words, spellings


@dataclass(frozen=True)
class Match:
    # The one student whose file it is, or all members of a group. Empty if that is not sure.
    students: tuple[Student, ...] = ()
    # Those whose file it might be, if it is not sure.
    candidates: tuple[Student, ...] = ()
    # True if it is one student's file, and came from another's account.
    is_swapped: bool = False


class Roster:
    """Students, to look up by id and by name."""

    def __init__(self, students: Iterable[Student]) -> None:
        self._by_key: dict[str, list[Student]] = defaultdict(list)
        self._by_name: dict[str, list[Student]] = defaultdict(list)
        self._by_spelling: dict[str, list[Student]] = defaultdict(list)
        for student in students:
            # A login is often the first part of the address.
            for key in student.keys | {key.partition("@")[0] for key in student.keys}:
                self._by_key[key].append(student)
            if name := name_key(student.name):
                self._by_name[name].append(student)
            for spelling in spellings(student.name):
                self._by_spelling[spelling].append(student)

    def find(self, wanted: Student) -> list[Student]:
        """An id chooses among namesakes, and finds a student whose name is written differently."""
        alike = (s for text in sorted(spellings(wanted.name)) for s in self._by_spelling[text])
        named = self._by_name.get(name_key(wanted.name)) or list(dict.fromkeys(alike))
        shared_keys = Counter(student for key in wanted.keys for student in self._by_key[key])
        most = max(shared_keys.values(), default=0)
        keyed = [student for student, count in shared_keys.items() if count == most]
        return [student for student in keyed if student in named] or named or keyed


class Matcher:
    """Each list lends its ids to the other.

    So an id in a file finds a row of the sheet that has only an e-mail address, and an account
    finds the right one of two namesakes on the class list.
    """

    def __init__(
        self, class_list: Sequence[Student], sheet: CourseSheet | None, attempts: list[Attempt]
    ) -> None:
        self._platform = sheet.platform if sheet else None
        self._rows = {row.account_id: row for row in sheet.rows} if sheet else {}
        self._listed = Roster(class_list)
        self._in_sheet = Roster(row.student for row in self._rows.values())
        # The homework may have been made from another list, with another sort of id.
        ids = {id_key(attempt.student_id) for attempt in attempts}
        self._list_has_files_ids = any(student.keys & ids for student in class_list)

    def match(self, attempt: Attempt, account: Account | None) -> tuple[Match, Match]:
        """On the class list, and in the sheet."""
        author = attempt.author
        senders, authors = self.listed_as(account), self._listed.find(author)
        on_list = _agreed(senders, authors)
        if on_list.students and self._has_another_id(author, on_list.students[0]):
            # The file's student is not on the list. They are a namesake, or else a stranger.
            on_list = Match(candidates=on_list.students, is_swapped=not authors)
        if on_list.is_swapped:
            return on_list, on_list

        has_namesake = author.name != attempt.student or bool(on_list.candidates)
        known_author = on_list.students[0] if on_list.students and authors else author
        in_sheet = self._match_in_sheet(known_author, account, has_namesake)
        if in_sheet.is_swapped:
            return Match(candidates=(*senders, *authors), is_swapped=True), in_sheet
        return on_list, in_sheet

    def listed_as(self, account: Account | None) -> list[Student]:
        """Those on the class list whose account this may be."""
        row = self._row_of(account)
        found = self._listed.find(row.student if row else _as_student(account))
        if account and account.platform == CANVAS:
            # The class list may be Canvas's own export, which has the accounts' ids.
            return [student for student in found if id_key(account.id) in student.keys] or found
        return found

    def _has_another_id(self, author: Student, listed: Student) -> bool:
        has_ids = self._list_has_files_ids and author.id and listed.id
        return bool(has_ids) and not author.keys & listed.keys

    def _match_in_sheet(
        self, author: Student, account: Account | None, has_namesake: bool
    ) -> Match:
        authors = self._in_sheet.find(author)
        if row := self._row_of(account):
            return _agreed([row.student], authors)
        if account and account.platform == self._platform:
            if account.platform == MOODLE:
                return Match(self._members_of(account.name))
            if not account.is_anonymous and account.id not in self._rows:
                return Match()
        found = _agreed(self._in_sheet.find(_as_student(account)), authors)
        # The sheet may hold only one section, and a namesake be in another.
        if has_namesake and found.students and not found.students[0].keys & author.keys:
            return Match()
        return found

    def _members_of(self, group: str) -> tuple[Student, ...]:
        """Moodle names a group's folder by the group's id, and each member's row by their own."""
        return tuple(
            row.student
            for row in self._rows.values()
            if plain_words(group) in map(plain_words, filter(None, row.details[1:]))
        )

    def _row_of(self, account: Account | None) -> SheetRow | None:
        """The name must fit too, since a group has an id of its own, or that of one member."""
        if account is None or account.platform != self._platform:
            return None
        if (row := self._rows.get(account.id)) is None:
            return None
        # With anonymous submissions, the zip says "Participant" where the sheet has that and an id.
        label = row.details[0].removesuffix(account.id) if row.details else ""
        is_anonymous = spellings(label) & spellings(account.name)
        return row if is_anonymous or names_fit(account.name, row.student.name) else None


def _as_student(account: Account | None) -> Student:
    """Only Blackboard names an account by a login. Other ids mean nothing off their platform."""
    if account is None or account.is_anonymous:
        return Student("")
    return Student(account.name, other_ids=(account.id,) if account.platform == BLACKBOARD else ())


def _agreed(senders: list[Student], authors: list[Student]) -> Match:
    """From the students who fit the account, and those who fit the name in the file."""
    both = [student for student in senders if student in authors]
    if senders and authors and not both:
        return Match(candidates=(*senders, *authors), is_swapped=True)
    found = tuple(both or senders or authors)
    return Match(found) if len(found) == 1 else Match(candidates=found)
