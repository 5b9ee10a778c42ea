"""What a teacher should look at before they trust a mark."""

from collections import Counter, defaultdict

from tmda.formats.common.output import printable
from tmda.teaching.exercises.grading.grade import Grade
from tmda.teaching.exercises.sets import ExerciseSet, name_key
from tmda.teaching.exercises.students import names_fit

_MOST_NAMED = 3


def commonest_set(grades: list[Grade]) -> ExerciseSet | None:
    """The set that more than half of the files answer, if there is one."""
    takers = Counter(grade.attempt.exercises for grade in grades)
    return next((one for one, count in takers.items() if 2 * count > len(grades)), None)


def note_what_is_odd(grades: list[Grade]) -> None:
    usual = commonest_set(grades)
    signatures = Counter(_signature(grade) for grade in grades)
    accounts = Counter((g.account.platform, g.account.id) for g in grades if g.account)
    for grade in grades:
        account = grade.account
        if not grade.attempt.student.strip():
            grade.notes.append("The file has no name.")
        elif _is_from_another_account(grade):
            grade.notes.append(_both_names(grade))
        if unreadable := [f"q{i}" for i, mark in enumerate(grade.marks, 1) if mark.unreadable]:
            grade.notes.append(f"An answer could not be read in {', '.join(unreadable)}.")
        # A student can edit the link, and so answer an easier set.
        if grade.attempt.exercises != usual:
            grade.notes.append("Not the set that most of these files answer.")
        if account and accounts[account.platform, account.id] > 1:
            grade.notes.append("Another row is from the same account.")
        elif grade.attempt.student.strip() and signatures[_signature(grade)] > 1:
            grade.notes.append("Another row has the same name.")
    _note_copies(grades)


def _signature(grade: Grade) -> tuple[str, str]:
    return name_key(grade.student.name), grade.student.id


def _is_from_another_account(grade: Grade) -> bool:
    account = grade.account
    if account is None or grade.on_list.is_swapped or grade.in_sheet.is_swapped:
        return account is not None
    return bool(account.name) and not (
        account.is_anonymous or names_fit(account.name, grade.attempt.author.name)
    )


def _both_names(grade: Grade) -> str:
    assert grade.account
    account = f"{grade.account.name} ({grade.account.platform} {grade.account.id})".strip()
    return printable(
        f"Handed in from the account of {account}, but the name in the file is "
        f"{grade.attempt.author.name_with_id}."
    )


def _note_copies(grades: list[Grade]) -> None:
    """Without variants, two students who are right have the same answers anyway."""
    alike = defaultdict(list)
    for grade in grades:
        if grade.attempt.exercises.variants and grade.attempt.answer_count:
            alike[grade.attempt.exercises, repr(grade.attempt.answers)].append(grade)
    for group in alike.values():
        # A few choices can happen to be the right ones in several variants.
        is_chance = all(grade.share == 1 for grade in group) and len(group) == len(
            {name_key(grade.attempt.student) for grade in group}
        )
        if len(group) == 1 or is_chance:
            continue
        for grade in group:
            others = [other.file for other in group[: _MOST_NAMED + 1] if other is not grade]
            more = " and more" * (len(group) - 1 > len(others))
            grade.notes.append(f"The answers are the same as in {', '.join(others)}{more}.")
