"""What a column is for, where nobody has said so."""

from dataclasses import dataclass

from tmda.formats.common.options import Role
from tmda.formats.decisions import evidence
from tmda.formats.decisions.dialects import Dialect, Way, plain_value, reading_flag, way_in_words
from tmda.formats.decisions.reverse_names import Pair
from tmda.formats.draft import Draft
from tmda.formats.tables import columns, contents
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.numerals import is_number

# Why a guess is only an assumption. Each ends a sentence such as "Left out 'speed', ...".
_NOT_ADDED_UP = "since such a quantity is not usually added up and minimised"
_A_MARK = "since the values are only 0 and 1, which may mean no and yes"
_A_POSITION = "since the name looks like that of a coordinate"
_NOT_BY_LENGTH = "since the values do not grow with the length of the lines, as a cost's would"
_NEGATIVE = "since some values are negative"
_GAPS = "since some rows have no number"
_ONLY_0_AND_1 = "though the values are only 0 and 1, which may mean no and yes"
_PROBABILITIES = "though the values look like probabilities, of which more is usually better"
_UNKNOWN = "though the name does not say that such a number is a cost"
_SAVED = "since the file is laid out as tmda saves a graph"
_WORDS = "since the values are words for directions"

_SLOPES = columns.word_set("incline grade gradient slope")
_NEVER_SAVED = columns.word_set("capacity cap lanes")


@dataclass(frozen=True)
class Guess:
    role: Role
    doubt: str = ""


def guess_roles(
    draft: Draft, dialects: list[Dialect], pairs: list[Pair], has_added_cost: bool
) -> dict[str, Guess]:
    if draft.default_costs is not None:  # the format says which columns are costs
        return dict.fromkeys(draft.default_costs, Guess(Role.COST))
    known = _known_by_other_columns(draft, dialects)
    guesses = {}
    for name, cells in draft.columns.items():
        if name == draft.measured:
            continue
        if not isinstance(cells, Cells):
            guesses[name] = Guess(Role.COST)
        elif contents.is_empty(cells):
            guesses[name] = Guess(Role.UNUSED)
        else:
            guesses[name] = known.get(name) or _guess_alone(draft, dialects, name, cells)
    if draft.may_be_saved:
        guesses |= _saved_objectives(draft, guesses)
    guesses |= _unusable_costs(draft, guesses, dialects, pairs, has_added_cost)
    if draft.direction_in_columns and Guess(Role.DIRECTION) not in guesses.values():
        guesses |= _directions_in_words(draft)
    return guesses


def _known_by_other_columns(draft: Draft, dialects: list[Dialect]) -> dict[str, Guess]:
    """Coordinates, ids, a tool's own columns, and pairs that describe the nodes."""
    names = list(draft.columns)
    positions = columns.position_columns(names)
    known = dict.fromkeys(positions, Guess(Role.POSITION))
    if len(positions) == 1:  # lat may be a latency
        known[positions[0]] = Guess(Role.UNUSED, _A_POSITION)
    unused = {key for dialect in dialects for key in dialect.unused.split()}
    for name in names:
        if name in draft.id_columns or columns.key(name) in unused:
            known[name] = Guess(Role.UNUSED)
    for pair in columns.matching_ends(list(draft.text_columns())):
        if evidence.describe_the_nodes(draft, pair):
            known = dict.fromkeys(pair, Guess(Role.UNUSED)) | known
    return known


def _guess_alone(draft: Draft, dialects: list[Dialect], name: str, cells: Cells) -> Guess:
    """By a column's own name and values. The first rule that fits decides."""
    if _is_named_as_a_direction(name, cells, dialects):
        return Guess(Role.DIRECTION if draft.direction_in_columns else Role.UNUSED)
    if columns.is_property(name):
        tool_is_known = any(dialect.signature for dialect in dialects)
        is_doubtful = not tool_is_known and contents.has_numbers(cells)
        return Guess(Role.UNUSED, _NOT_ADDED_UP if is_doubtful else "")
    if not contents.is_cost(name, cells):
        return Guess(Role.UNUSED, _GAPS if contents.has_numbers_among_marks(name, cells) else "")
    if draft.pieces is not None:
        return _guess_in_layer(draft, name, cells)
    return Guess(Role.COST, _doubt_about_cost(name, cells))


def _is_named_as_a_direction(name: str, cells: Cells, dialects: list[Dialect]) -> bool:
    for dialect in reading_flag(name, dialects):
        if "*" not in dialect.ways:
            return True
        # A name as common as Type gives the direction only if some row says "both ways" in it.
        if Way.BOTH in (dialect.way(plain_value(text)) for text in cells.texts[:100]):
            return True
    # In any language, Gephi's two words are one with a "not" added, or have the same stem.
    is_gephi = name == "Type" and any(d.tool == "Gephi" and d.signature for d in dialects)
    if is_gephi and len(cells.texts) == 2 and all(text[-1:].isalpha() for text in cells.texts):
        shorter, longer = sorted((text.casefold() for text in cells.texts), key=len)
        return len(shorter) < len(longer) and (shorter in longer or shorter[:3] == longer[:3])
    return False


def _directions_in_words(draft: Draft) -> dict[str, Guess]:
    """A column of any name that holds nothing but words such as one-way and two-way."""
    for name, cells in draft.text_columns().items():
        if len(cells.texts) > 6:
            continue
        if {"FT", "TF"} <= set(cells.texts):  # from-to and to-from, as in many a city's layer
            return {name: Guess(Role.DIRECTION, _WORDS)}
        ways = {way_in_words(text) for text in cells.texts}
        # By itself, "both" may be about something else, such as the sides that have a pavement.
        is_plain = len(ways) > 1 or cells.texts[0].casefold() not in ("both", "beide")
        if Way.BOTH in ways and None not in ways and is_plain:
            return {name: Guess(Role.DIRECTION, _WORDS)}
    return {}


def _guess_in_layer(draft: Draft, name: str, cells: Cells) -> Guess:
    """A street layer has many numbers that only describe, such as codes and house numbers."""
    # GIS programs keep this length in the units of the coordinates, which may be degrees.
    if draft.measured and columns.key(name).startswith(("shapelen", "shapestlen")):
        return Guess(Role.UNUSED)
    if columns.names_a_cost(name):
        return Guess(Role.COST, _doubt_about_cost(name, cells))
    negative, missing = contents.negative_and_missing(cells)
    if negative or missing:
        return Guess(Role.UNUSED, _NEGATIVE if negative else _GAPS)
    is_a_mark = {plain_value(text) for text in cells.texts[:3]} <= {"0", "1"}
    if is_a_mark and len(cells.texts) < 3:
        return Guess(Role.UNUSED, _A_MARK)
    if evidence.ignores_length(draft, cells):
        return Guess(Role.UNUSED, _NOT_BY_LENGTH)
    return Guess(Role.COST, _doubt_about_cost(name, cells) or _UNKNOWN)


def _doubt_about_cost(name: str, cells: Cells) -> str:
    values = {plain_value(text) for text in cells.texts[:5]}
    is_named_as_cost = columns.names_a_cost(name)
    if len(cells.texts) < 5 and values <= {"0", "1"} and (len(values) == 2 or not is_named_as_cost):
        return _ONLY_0_AND_1
    return _PROBABILITIES if not is_named_as_cost and contents.are_probabilities(cells) else ""


def _unusable_costs(
    draft: Draft,
    guesses: dict[str, Guess],
    dialects: list[Dialect],
    pairs: list[Pair],
    has_added_cost: bool,
) -> dict[str, Guess]:
    """Columns that are signed or sparse by nature. A few faults in a column are errors instead."""
    optional = {key for dialect in dialects for key in dialect.optional.split()}
    partners = {p.forward: p.backward for p in pairs} | {p.backward: p.forward for p in pairs}
    costs = [name for name, guess in guesses.items() if guess.role is Role.COST]
    unusable: dict[str, Guess] = {}
    gaps: dict[str, int] = {}
    for name, cells in draft.text_columns().items():
        is_slope = not _SLOPES.isdisjoint(columns.words(name))
        is_optional = is_slope or columns.key(name) in optional
        if name not in costs or (columns.names_a_cost(name) and not is_optional):
            continue
        if name in partners:
            # A gap or a -1 closes one direction. Other negative values are those of a slope.
            signed = {plain_value(text) for text in cells.texts[:1000] if text.startswith("-")}
            if is_slope or signed - {"-1"}:
                pair = name, partners[name]
                unusable |= dict.fromkeys(pair, Guess(Role.UNUSED, _NEGATIVE))
            continue
        negative, gaps[name] = contents.negative_and_missing(cells)
        has_words = is_slope and not all(map(is_number, cells.texts[:1000]))  # such as "up"
        if negative >= (1 if is_optional else max(2, len(cells) / 20)):
            unusable[name] = Guess(Role.UNUSED, _NEGATIVE)
        elif has_words or gaps[name] >= (1 if is_optional else max(2, len(cells) / 2)):
            unusable[name] = Guess(Role.UNUSED, _GAPS)
    has_stand_in = has_added_cost or draft.measured or any(d.may_lack_costs for d in dialects)
    if unusable and len(unusable) == len(costs) and not has_stand_in:
        # No good cost is left. The fullest column stays, so that its faults are reported.
        del unusable[min(unusable, key=lambda name: gaps.get(name, 0))]
    return unusable


def _saved_objectives(draft: Draft, guesses: dict[str, Guess]) -> dict[str, Guess]:
    """In a file that tmda may have saved, an objective can have a name such as speed."""
    left_out = [name for name, guess in guesses.items() if guess.role is not Role.COST]
    for name, cells in draft.text_columns().items():
        numbers_the_rows = columns.is_id(name) and contents.are_ids(cells)
        is_foreign = guesses[name].role in (Role.DIRECTION, Role.POSITION) or numbers_the_rows
        if is_foreign or not _NEVER_SAVED.isdisjoint(columns.words(name)):
            return {}
    if left_out and all(map(contents.are_plain_numbers, draft.text_columns().values())):
        return dict.fromkeys(left_out, Guess(Role.COST, _SAVED))
    return {}
