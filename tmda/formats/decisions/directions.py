"""Which ways each row may be used, going by a table's direction columns."""

from collections.abc import Mapping
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from tmda.formats.common.errors import AmbiguityError, counted, quoted
from tmda.formats.common.options import WAYS, Options, join_names
from tmda.formats.decisions.dialects import Dialect, Way, reading_flag
from tmda.formats.decisions.roles import Roles
from tmda.formats.drafts.draft import Draft
from tmda.formats.drafts.node_names import whole_number
from tmda.formats.tables import columns
from tmda.formats.tables.cells import NO_VALUE, Cells


def row_ways(draft: Draft, roles: Roles, options: Options, notes: list[str]) -> NDArray[np.int8]:
    """Each row's `Way`. A reverse cost may still close one of its directions."""
    if options.undirected or roles.flags or roles.reverse:
        ways = np.full(len(draft.tails), Way.BOTH, np.int8)
    else:
        ways = np.full(len(draft.tails), Way.FORWARD, np.int8)
        ways[draft.two_way] = Way.BOTH
    answers = {_plain(value).casefold(): way for value, way in options.value_ways().items()}
    for name in [] if options.undirected else roles.flags:
        ways &= _flag_ways(draft, roles, name, answers, notes)
    return ways


def _flag_ways(
    draft: Draft, roles: Roles, name: str, answers: dict[str, str], notes: list[str]
) -> NDArray[np.int8]:
    cells = draft.columns[name]
    assert isinstance(cells, Cells)
    values = list(map(_plain, cells.texts))
    # A value that only faulty rows have is not worth a question.
    used = np.bincount(cells.codes[draft.sound_rows()], minlength=len(values)).tolist()
    dialects = _readers(name, roles.dialects, set(compress(values, used)), answers)
    meanings = dict.fromkeys(values, Way.FORWARD)
    for i, value in compress(enumerate(values), used):
        answer = answers.get(value.casefold(), answers.get("*"))
        found = {Way[answer.upper()]} if answer else {dialect.way(value) for dialect in dialects}
        meaning = found.pop()
        if found or meaning is None:  # the dialects disagree, or none knows the value
            row = int(np.argmax(cells.codes == i))
            what = f"the value {quoted(value)}" if value else "an empty cell"
            question = (
                f"{draft.place(row)}, column {quoted(name)}: which way does a row with {what} go? "
                "If this column does not say which ways are open, *=forward reads all other "
                "rows as one arc each."
            )
            choices = [{value: way} for way in WAYS]
            raise _question(question, answers, [*choices, {"*": "forward"}])
        meanings[value] = meaning
    ways = np.array([meanings[value] for value in values], np.int8)[cells.codes]
    if "" in values and not {"", "*"}.intersection(answers):
        blank = cells.where(not value for value in values)
        ways[blank & _one_way_by_tags(draft, dialects)] = Way.FORWARD

    two_way = [value for value, way in meanings.items() if way is Way.BOTH]
    doubtful = [value for value in two_way if not {value.casefold(), "*"}.intersection(answers)]
    if doubtful and not roles.reverse and all(d.lists_both_ways is None for d in dialects):
        rows = (ways == Way.BOTH) & cells.where(value in doubtful for value in values)
        if _listed_both_ways(draft, roles, rows, doubtful, answers):
            ways[rows] = Way.FORWARD
            notes.append(
                f"The rows that {quoted(name)} marks as two-way are already listed in both "
                "directions, so no arcs were added for them."
            )
            if (ways == Way.FORWARD).all():
                return ways
    counts = np.bincount(ways, minlength=len(Way)).tolist()
    if counts[Way.FORWARD] < len(ways):
        said = {Way.BOTH: "both ways", Way.BACKWARD: "backward only", Way.CLOSED: "closed"}
        parts = [
            f"{counted(counts[way], 'row')} {text}" for way, text in said.items() if counts[way]
        ]
        notes.append(f"Took the direction from {quoted(name)}: {', '.join(parts)}.")
    return ways


def _plain(text: str) -> str:
    """A value in one spelling for all: 1 for +1 and 1.0, and nothing for NA."""
    if text.casefold() in NO_VALUE:
        return ""
    return whole_number(text.removeprefix("+").replace("−", "-")) or text


def _readers(
    name: str, dialects: list[Dialect], values: set[str], answers: Mapping[str, str]
) -> list[Dialect]:
    """The dialects that explain the column best. Where they disagree, the user is asked."""
    named = reading_flag(name, dialects) or reading_flag("direction", dialects)

    def merit(dialect: Dialect) -> tuple[int, bool, int, bool]:
        ways = {value: dialect.way(value) for value in values}
        known = {
            value.casefold(): way.name.lower() for value, way in ways.items() if way is not None
        }
        agreeing = sum(known.get(value) == answer for value, answer in answers.items())
        return len(known), bool(dialect.signature), agreeing, set(known.values()) != {"closed"}

    merits = list(map(merit, named))
    return [dialect for dialect, own in zip(named, merits, strict=True) if own == max(merits)]


def _one_way_by_tags(draft: Draft, dialects: list[Dialect]) -> NDArray[np.bool_]:
    tags = {tag: texts.split() for d in dialects for tag, texts in d.one_way_tags.items()}
    one_way = np.zeros(len(draft.tails), np.bool_)
    for name, cells in draft.columns.items():
        if (values := tags.get(columns.key(name))) and isinstance(cells, Cells):
            one_way |= cells.where(text in values for text in cells.texts)
    return one_way


def _listed_both_ways(
    draft: Draft, roles: Roles, rows: NDArray[np.bool_], values: list[str], answers: dict[str, str]
) -> bool:
    """Whether the table has a row for each direction of its two-way streets.

    Any street map has a few opposite rows, where two streets join the same two nodes.
    """
    rows = rows & (draft.tails != draft.heads)
    tails, heads = (ends[rows].astype(np.int64) for ends in (draft.tails, draft.heads))
    there, back = np.sort(tails << 32 | heads), np.sort(heads << 32 | tails)
    mirrored = int((there[np.searchsorted(there, back) % max(len(there), 1)] == back).sum())
    if mirrored and (mirrored == len(there) or any(d.lists_both_ways for d in roles.dialects)):
        return True
    if 2 * mirrored > len(there):
        question = (
            f"{draft.file}: {mirrored:,} of the {len(there):,} two-way rows also have a row in the "
            "opposite direction. Is each row one arc (forward), or does each go both ways?"
        )
        choices = [dict.fromkeys(values, way) for way in ("forward", "both")]
        raise _question(question, answers, choices)
    return False


def _question(text: str, answers: dict[str, str], choices: list[dict[str, str]]) -> AmbiguityError:
    """Each choice repeats the earlier answers, so that it can take their place."""
    every = ([f"{value}={way}" for value, way in (answers | choice).items()] for choice in choices)
    return AmbiguityError(text, "directions", list(map(join_names, every)))
