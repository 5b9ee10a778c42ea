"""What a column is for, where nobody has said so."""

from dataclasses import dataclass

from tmda.formats.common.options import Role
from tmda.formats.decisions import dialects, evidence
from tmda.formats.decisions.dialects import Dialect, plain_value
from tmda.formats.decisions.reverse_names import Pair
from tmda.formats.tables import columns, contents
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.numerals import is_number
from tmda.formats.tables.table import ArcTable

# Why a guess is only an assumption. Each ends a sentence such as "Left out 'speed', ...".
_NOT_ADDED_UP = "since such a quantity is not usually added up and minimised"
_A_MARK = "since the values are only 0 and 1, which may mean no and yes"
_A_POSITION = "since the name looks like that of a coordinate"
_NOT_BY_LENGTH = "since the values do not grow with the length of the lines, as a cost's would"
_NEGATIVE = "since some values are negative"
_GAPS = "since some rows have no number"
_ONLY_0_AND_1 = "though the values are only 0 and 1, which may mean no and yes"
_PROBABILITIES = "though the values look like probabilities, of which more is usually better"
_UNKNOWN = "though no name says that such numbers are costs"
_SAVED = "since the file is laid out as tmda saves a graph"
_WORDS = "since the values are words for directions"

_SLOPES = columns.word_set("incline grade gradient slope")
_NEVER_SAVED = columns.word_set("capacity cap lanes")


@dataclass(frozen=True)
class Guess:
    role: Role
    doubt: str = ""


def guess_roles(
    table: ArcTable, tools: list[Dialect], pairs: list[Pair], has_added_cost: bool
) -> dict[str, Guess]:
    if table.costs is not None:  # the format says which columns are costs
        return dict.fromkeys(table.costs, Guess(Role.COST))
    known = _known_by_other_columns(table, tools)
    guesses = {
        name: Guess(Role.UNUSED)
        if contents.is_empty(cells)
        else known.get(name) or _guess_alone(table, tools, name, cells)
        for name, cells in table.attributes.items()
    }
    if dialects.may_be_saved(table):
        guesses |= _saved_objectives(table, guesses)
    costs = [name for name, guess in guesses.items() if guess.role is Role.COST]
    guesses |= _unusable_costs(table, costs, tools, pairs, has_added_cost)
    if table.has_direction_columns and Guess(Role.DIRECTION) not in guesses.values():
        own = (name for name in table.attributes if name not in table.never_costs)
        if found := next((n for n in own if dialects.holds_directions(table.texts[n])), None):
            guesses[found] = Guess(Role.DIRECTION, _WORDS)
    return guesses


def _known_by_other_columns(table: ArcTable, tools: list[Dialect]) -> dict[str, Guess]:
    """Coordinates, ids, a tool's own columns, and pairs that describe the nodes."""
    names = list(table.attributes)
    positions = columns.position_columns(names)
    known = dict.fromkeys([*positions, *table.network.levels], Guess(Role.POSITION))
    if len(positions) == 1:  # lat may be a latency
        known[positions[0]] = Guess(Role.UNUSED, _A_POSITION)
    unused = {key for tool in tools for key in tool.unused.split()}
    for name in set(names) - set(table.network.levels):
        if name in table.never_costs or columns.key(name) in unused:
            known[name] = Guess(Role.UNUSED)
    for pair in columns.matching_ends(names):
        if evidence.describe_the_nodes(table, pair):
            known = dict.fromkeys(pair, Guess(Role.UNUSED)) | known
    return known


def _guess_alone(table: ArcTable, tools: list[Dialect], name: str, cells: Cells) -> Guess:
    """By a column's own name and values. The first rule that fits decides."""
    if dialects.is_named_as_a_direction(name, cells, tools):
        return Guess(Role.DIRECTION if table.has_direction_columns else Role.UNUSED)
    if columns.is_property(name):
        is_doubtful = not any(tool.signature for tool in tools) and contents.has_numbers(cells)
        return Guess(Role.UNUSED, _NOT_ADDED_UP if is_doubtful else "")
    if not contents.is_cost(name, cells):
        return Guess(Role.UNUSED, _GAPS if contents.has_numbers_among_marks(name, cells) else "")
    if table.network.pieces is not None and (guess := _guess_in_layer(table, name, cells)):
        return guess
    is_the_tools = any(columns.key(name) in tool.optional.split() for tool in tools)
    return Guess(Role.COST, "" if is_the_tools else _doubt_about_cost(name, cells))


def _guess_in_layer(table: ArcTable, name: str, cells: Cells) -> Guess | None:
    """A street layer has many numbers that only describe, such as codes and house numbers."""
    if table.measured and dialects.is_gis_length(name):
        return Guess(Role.UNUSED)
    if columns.names_a_cost(name):
        return None
    negative, missing = contents.negative_and_missing(cells)
    if negative or missing:
        return Guess(Role.UNUSED, _NEGATIVE if negative else _GAPS)
    is_a_mark = {plain_value(text) for text in cells.texts[:3]} <= {"0", "1"}
    if is_a_mark and len(cells.texts) < 3:
        return Guess(Role.UNUSED, _A_MARK)
    return Guess(Role.UNUSED, _NOT_BY_LENGTH) if evidence.ignores_length(table, cells) else None


def _doubt_about_cost(name: str, cells: Cells) -> str:
    values = {plain_value(text) for text in cells.texts[:5]}
    is_plain = columns.plainly_names_a_cost(name)
    if len(cells.texts) < 5 and values <= {"0", "1"} and (len(values) == 2 or not is_plain):
        return _ONLY_0_AND_1
    return "" if is_plain else _PROBABILITIES if contents.are_probabilities(cells) else _UNKNOWN


def _unusable_costs(
    table: ArcTable, costs: list[str], tools: list[Dialect], pairs: list[Pair], has_added_cost: bool
) -> dict[str, Guess]:
    """Columns that are signed or sparse by nature. A few faults in a column are errors instead."""
    optional = {key for tool in tools for key in tool.optional.split()}
    partners = {p.forward: p.backward for p in pairs} | {p.backward: p.forward for p in pairs}
    unusable: dict[str, Guess] = {}
    gaps: dict[str, int] = {}
    for name in costs:
        cells = table.texts[name]
        is_slope = not _SLOPES.isdisjoint(columns.words(name))
        is_optional = is_slope or columns.key(name) in optional
        if columns.names_a_cost(name) and not is_optional:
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
    has_stand_in = has_added_cost or table.measured or any(tool.may_lack_costs for tool in tools)
    if unusable and len(unusable) == len(costs) and not has_stand_in:
        # No good cost is left. The fullest column stays, so that its faults are reported.
        del unusable[min(unusable, key=lambda name: gaps.get(name, 0))]
    return unusable


def _saved_objectives(table: ArcTable, guesses: dict[str, Guess]) -> dict[str, Guess]:
    """In a file that tmda may have saved, an objective can have a name such as speed."""
    left_out = [name for name, guess in guesses.items() if guess.role is not Role.COST]
    for name, cells in table.attributes.items():
        numbers_the_rows = columns.is_id(name) and contents.are_ids(cells)
        is_foreign = guesses[name].role in (Role.DIRECTION, Role.POSITION) or numbers_the_rows
        if is_foreign or not _NEVER_SAVED.isdisjoint(columns.words(name)):
            return {}
    if left_out and all(map(contents.are_plain_numbers, table.attributes.values())):
        return dict.fromkeys(left_out, Guess(Role.COST, _SAVED))
    return {}
