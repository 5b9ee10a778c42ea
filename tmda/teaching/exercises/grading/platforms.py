"""How each course platform names the entries of its zip. docs/grading.md has the sources.

An entry is a file, a folder or a zip. Each function takes all entries of one folder, and finds the
accounts of those that are named in its platform's way. A pattern matches the start of a name, and
what follows is the student's to choose.
"""

import os
import re
from collections import Counter, defaultdict
from dataclasses import dataclass

from tmda.teaching.exercises.grading.submissions import Submission
from tmda.teaching.exercises.students import names_fit

MOODLE, CANVAS, BLACKBOARD, BRIGHTSPACE = "Moodle", "Canvas", "Blackboard", "Brightspace"

# "Ada Byron_17_assignsubmission_file", as a folder or before the file's own name.
_MOODLE = re.compile(r"(?P<name>[^_]*)_(?P<id>[0-9]+)_assignsubmission_[a-z]+")
# Canvas takes capitals, spaces and punctuation out of a name, and keeps every script.
_CANVAS_NAME = r"[^\x00-/:-^`{-\x7f]*?"
# Follows the name in "byronada_123_4567_answers.json", where 4567 is the file's id. What a student
# types into Canvas, in place of a file, comes as "byronada_123_text.html".
_CANVAS_IDS = r"(_LATE|_late)?_(?P<id>[0-9]+)_((?P<file>[0-9]+)(?=_.)|(?=(text|link)\.html$))"
_CANVAS = re.compile(rf"(?P<name>{_CANVAS_NAME}){_CANVAS_IDS}")
# The group "team_1" in "team_1_123_4567_answers.json".
_CANVAS_GROUP = re.compile(rf"(?P<name>{_CANVAS_NAME}_(?P<number>[0-9]+)){_CANVAS_IDS}")
# "anon_qX3fZ_4567_answers.json", with anonymous grading.
_CANVAS_ANONYMOUS = re.compile(r"(LATE_)?anon_(?P<id>[A-Za-z0-9]{5})_[0-9]+(?=_.)")
# "Homework 1_abyron_attempt_2026-03-01-09-30-00_answers.json". A receipt ends in "-00.txt".
_BLACKBOARD = re.compile(
    r"(?P<title_and_user>.+?_.+?)_attempt_[0-9]{4}(-[0-9]{2}){5}(?=_.|(?P<receipt>\.txt$))"
)
# "Name: Ada Byron (abyron)", in the language of the course.
_RECEIPT = re.compile(r"[^:\uff1a]+[:\uff1a]\s*(?P<name>.*?)\s*\((?P<user>[^()]+)\)")
# "123-4567 - Ada Byron - Mar 1, 2026 930 AM", as a folder or before " - answers.json". Dates are
# written in many ways, but with the time they have at least eight digits.
_BRIGHTSPACE = re.compile(
    r"(?P<id>[0-9]+)-[0-9]+ - (?P<name>.+?) ?- (((?! - )[^0-9])*[0-9]){8}((?! - ).)*"
)


@dataclass(frozen=True)
class Account:
    """A student, or a group, as the course platform names them."""

    platform: str
    name: str
    id: str
    # The platform gives a file with this name back to them.
    feedback_name: str
    is_anonymous: bool = False

    def is_borne_out(self, student: str) -> bool:
        """A stray file among Canvas's may only look like one of them, unless the names agree."""
        return self.platform != CANVAS or self.is_anonymous or names_fit(self.name, student)


@dataclass(frozen=True)
class Entry:
    name: str
    kind: str  # "file", "folder", "zip", or "inner zip" for a zip in a zip
    submissions: list[Submission]

    def is_signed(self, name: str) -> bool:
        """Whether an answer file in this entry has a name that fits `name`."""
        return any(s.attempt and names_fit(s.attempt.author.name, name) for s in self.submissions)


Accounts = dict[str, Account]  # by the entry's name


def moodle_accounts(entries: list[Entry]) -> Accounts:
    matches = _matches(_MOODLE, entries)
    names = {found["name"] for found in matches.values()}
    # With anonymous submissions, all have the name "Participant", or that word in their language.
    is_anonymous = names == {"Participant"} or (
        len(names) == 1 and len(matches) > 2 and not any(e.is_signed(*names) for e in entries)
    )
    return {
        entry: Account(MOODLE, found["name"], found["id"], _feedback(found), is_anonymous)
        for entry, found in matches.items()
    }


def brightspace_accounts(entries: list[Entry]) -> Accounts:
    accounts = {}
    for entry, found in _matches(_BRIGHTSPACE, entries).items():
        # Feedback goes back in the layout of the download: in a folder, or not.
        feedback = found[0] + ("/" if found[0] == entry else " - ") + "answers_feedback.html"
        accounts[entry] = Account(BRIGHTSPACE, found["name"], found["id"], feedback)
    return accounts


def blackboard_accounts(entries: list[Entry]) -> Accounts:
    """The title and the username may both have underscores. A receipt says where they part."""
    matches = _matches(_BLACKBOARD, entries)
    receipts = {}
    for entry in entries:
        found, receipt = (
            matches.get(entry.name),
            _RECEIPT.fullmatch(entry.submissions[0].first_line),
        )
        if found and found["receipt"] and receipt:
            receipts[found["title_and_user"]] = receipt
    # Without a receipt, the title is what all the names start with.
    starts = [found["title_and_user"] for found in matches.values()]
    shared = os.path.commonprefix(starts)  # noqa: RUF071 (they are no paths)
    title_length = shared.rfind("_") + 1

    accounts = {}
    for name, found in matches.items():
        receipt = receipts.get(found["title_and_user"])
        user = receipt["user"] if receipt else found["title_and_user"][title_length:]
        accounts[name] = Account(
            BLACKBOARD, receipt["name"] if receipt else "", user, _feedback(found)
        )
    return accounts


def canvas_accounts(entries: list[Entry]) -> Accounts:
    """Many a name looks like Canvas's, as hw_1_1001_a.json does, so the folder must bear it out."""
    # Canvas makes no folders, and a teacher's own zip may be called algo_2026_1_homework.zip.
    files = [
        entry
        for entry in entries
        if entry.kind != "folder" and (entry.kind != "zip" or len(entry.submissions) == 1)
    ]
    anonymous = {
        name: Account(CANVAS, "", found["id"], _feedback(found), is_anonymous=True)
        for name, found in _matches(_CANVAS_ANONYMOUS, files).items()
    }
    files = [entry for entry in files if entry.name not in anonymous]
    matches = _consistent(_canvas_matches(files))
    graded = [e for e in files if e.name in matches and any(s.attempt for s in e.submissions)]
    signed = sum(entry.is_signed(matches[entry.name]["name"]) for entry in graded)
    names = {found["name"] for found in matches.values()}
    has_students_names = 2 * signed >= len(graded) > 0
    has_many_names = len(names) > 1 and 2 * len(matches) > len(entries)
    if not (has_students_names or has_many_names):
        return anonymous
    return anonymous | {
        name: Account(CANVAS, found["name"], found["id"], _feedback(found))
        for name, found in matches.items()
    }


def _canvas_matches(files: list[Entry]) -> dict[str, re.Match[str]]:
    """Three numbers in a row come from a group such as team_1, or a file such as 2026_notes."""
    matches, groups = _matches(_CANVAS, files), _matches(_CANVAS_GROUP, files)
    bearers = Counter(name for name, _ in {(f["name"], f["id"]) for f in matches.values()})
    for entry in files:
        found, group = matches.get(entry.name), groups.get(entry.name)
        if found and group and group["number"] == found["id"]:
            is_numbered = len(group["number"]) <= 2 or bearers[found["name"]] > 1
            if is_numbered and not entry.is_signed(found["name"]):
                matches[entry.name] = group
    return matches


def _consistent(matches: dict[str, re.Match[str]]) -> dict[str, re.Match[str]]:
    """In Canvas, a user has one name, and a file has one user."""
    names, users = defaultdict(set), defaultdict(set)
    for found in matches.values():
        names[found["id"]].add(found["name"])
        users[found["file"]].add(found["id"])
    return {
        entry: found
        for entry, found in matches.items()
        if len(names[found["id"]]) == 1 and (not found["file"] or len(users[found["file"]]) == 1)
    }


def is_platforms_own(entry: str, platforms: set[str]) -> bool:
    """Whether no student wrote this file, in a folder that comes from these platforms."""
    found = _BLACKBOARD.match(entry) if BLACKBOARD in platforms else None
    return bool(found and found["receipt"]) or (BRIGHTSPACE in platforms and entry == "index.html")


def _matches(pattern: re.Pattern[str], entries: list[Entry]) -> dict[str, re.Match[str]]:
    return {entry.name: found for entry in entries if (found := pattern.match(entry.name))}


def _feedback(found: re.Match[str]) -> str:
    return f"{found[0]}_feedback.html"
