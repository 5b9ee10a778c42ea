"""Who handed in each file, as far as the names of a whole download tell."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from tmda.teaching.exercises.grading import platforms
from tmda.teaching.exercises.grading.platforms import Account, Accounts, Entry
from tmda.teaching.exercises.grading.submissions import Submission

_READERS = (
    platforms.moodle_accounts,
    platforms.brightspace_accounts,
    platforms.blackboard_accounts,
    platforms.canvas_accounts,
)
# No file system has longer names, and the platforms' patterns would be slow on them.
_LONGEST_ENTRY = 255


@dataclass(frozen=True)
class Sender:
    """Files from different folders or accounts are never taken for one student's."""

    folder: tuple[str, ...]
    account: Account | None
    # True for what the platform itself adds to its zip, such as a receipt.
    is_platform: bool = False


def senders_of(submissions: list[Submission]) -> dict[Submission, Sender]:
    """From the outside in, since a student can name their own files and folders after anyone."""
    parts = {submission: re.split(r"[/\\]", submission.path) for submission in submissions}
    senders = {}
    folders: list[tuple[tuple[str, ...], list[Submission]]] = [((), submissions)]
    while folders:
        folder, inside = folders.pop()
        entries = list(_entries(folder, inside, parts))
        accounts = _accounts([entry for entry in entries if len(entry.name) <= _LONGEST_ENTRY])
        found_platforms = {account.platform for account in accounts.values()}
        for entry in entries:
            account = accounts.get(entry.name)
            if account is None and entry.kind != "file":
                folders.append(((*folder, entry.name), entry.submissions))
                continue
            is_own = entry.kind == "file" and platforms.is_platforms_own(
                entry.name, found_platforms
            )
            for submission in entry.submissions:
                senders[submission] = Sender(folder, account, is_own and not submission.attempt)
    return senders


def _entries(
    folder: tuple[str, ...], inside: list[Submission], parts: dict[Submission, list[str]]
) -> Iterator[Entry]:
    is_in_zip = any(map(_is_zip, folder))
    groups = defaultdict(list)
    for submission in inside:
        name = parts[submission][len(folder)]
        if len(parts[submission]) == len(folder) + 1:
            kind = "file"
        elif _is_zip(name):
            kind = "inner zip" if is_in_zip else "zip"
        else:
            kind = "folder"
        groups[name, kind].append(submission)
    return (Entry(name, kind, submissions) for (name, kind), submissions in groups.items())


def _accounts(entries: list[Entry]) -> Accounts:
    """A name that fits two platforms goes to the one that explains more of the folder."""
    accounts: Accounts = {}
    for found in sorted((read(entries) for read in _READERS), key=len, reverse=True):
        accounts = found | accounts
    return accounts


def _is_zip(name: str) -> bool:
    return name.lower().endswith(".zip")
