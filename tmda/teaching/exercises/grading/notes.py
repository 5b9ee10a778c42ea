"""What a teacher should look at before they trust a mark."""

from collections import Counter, defaultdict

from tmda.teaching.exercises.grading.grade import Grade
from tmda.teaching.exercises.sets import ExerciseSet, name_key
from tmda.teaching.exercises.students import names_fit, spellings

_MOST_NAMED = 3
NO_USUAL_SET = "The files answer different sets, and none of those has a majority."


def commonest_set(grades: list[Grade]) -> ExerciseSet | None:
    """The set that more than half of the files answer, if there is one."""
    takers = Counter(grade.attempt.exercises for grade in grades)
    return next((one for one, count in takers.items() if 2 * count > len(grades)), None)


def note_what_is_odd(grades: list[Grade]) -> None:
    usual = commonest_set(grades)
    signatures = Counter(_signature(grade) for grade in grades)
    accounts = Counter((g.account.platform, g.account.id) for g in grades if g.account)
    account_names = {text for g in grades if g.account for text in spellings(g.account.name)}
    for grade in grades:
        account = grade.account
        if not grade.attempt.student.strip():
            grade.notes.append("The file has no name.")
        elif _is_from_another_account(grade, account_names):
            grade.notes.append(grade.both_names)
        if unreadable := [f"q{i}" for i, mark in enumerate(grade.marks, 1) if mark.unreadable]:
            grade.notes.append(f"An answer could not be read in {', '.join(unreadable)}.")
        # A student can edit the link, and so answer an easier set.
        if usual is None:
            grade.notes.append(NO_USUAL_SET)
        elif grade.attempt.exercises != usual:
            grade.notes.append("Not the set that most of these files answer.")
        if account and accounts[account.platform, account.id] > 1:
            grade.notes.append("Another row is from the same account.")
        elif grade.attempt.student.strip() and signatures[_signature(grade)] > 1:
            grade.notes.append("Another row has the same name.")
    _note_copies(grades)


def _signature(grade: Grade) -> tuple[str, str]:
    return name_key(grade.student.name), grade.student.id


def _is_from_another_account(grade: Grade, account_names: set[str]) -> bool:
    """`account_names` has the spellings of every account's name."""
    account, name = grade.account, grade.attempt.author.name
    if account is None or grade.on_list.is_swapped:
        return account is not None
    if account.is_anonymous or not account.name or spellings(name) & spellings(account.name):
        return False
    # "Kim Lee" may be short for "Kim Lee Park", unless the class has a Kim Lee too.
    return bool(spellings(name) & account_names) or not names_fit(account.name, name)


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
            more = " and more" if len(group) - 1 > len(others) else ""
            grade.notes.append(f"The answers are the same as in {', '.join(others)}{more}.")
