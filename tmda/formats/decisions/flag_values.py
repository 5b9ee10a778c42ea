"""What each value in a direction column means. A value that stays unclear is a question."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tmda.formats.common.errors import AmbiguityError
from tmda.formats.common.options import WAYS, Options, join_assignments
from tmda.formats.decisions import openstreetmap
from tmda.formats.decisions.dialects import Dialect, Way, Ways, plain_value, reading_flag, ways_of
from tmda.formats.decisions.roles import Roles
from tmda.formats.tables import columns
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.table import ArcTable, Rows
from tmda.wording import quoted

_NO_ACCESS = columns.word_set("forbidden no false closed denied 0")
_ACCESS = columns.word_set("allowed yes true open permitted")
_MOST_ACCESS_VALUES = 12


@dataclass(frozen=True)
class Flag:
    """A direction column, once it is read."""

    name: str
    # The values, each in its plain spelling.
    cells: Cells
    meanings: dict[str, Way]
    ways: Ways
    # True for the rows whose value the user has explained.
    is_answered: Rows
    # The dialects that explain the column best.
    dialects: list[Dialect]

    def values_meaning(self, way: Way) -> list[str]:
        return [value for value, meaning in self.meanings.items() if meaning is way]


def read_flag(
    table: ArcTable, roles: Roles, options: Options, name: str, cells: Cells, needed: Rows
) -> Flag:
    """A value that none of the `needed` rows has is not worth a question."""
    values = [plain_value(text) for text in cells.texts]
    cells = Cells(values, cells.codes)
    answers = {plain_value(text).casefold(): way for text, way in options.directions.items()}
    used = [values[code] for code in np.flatnonzero(np.bincount(cells.codes[needed])).tolist()]
    has_known_name = bool(reading_flag(name, roles.tools))
    dialects = _best_dialects(name, roles.tools, set(used), answers)

    def answer(value: str) -> str | None:
        return answers.get(value.casefold(), answers.get("*"))

    meanings = {}
    for value in used:
        given = answer(value)
        readings = {Way[given.upper()]} if given else {dialect.way(value) for dialect in dialects}
        meaning = readings.pop()
        if readings or meaning is None:  # the dialects disagree, or none knows the value
            raise _question(table, name, cells, value, options)
        meanings[value] = meaning
    if not has_known_name and len(meanings) > 1 and len(set(meanings.values())) == 1:
        # The user has said that the column gives the direction, so its values cannot all be alike.
        for value in meanings:
            if not answer(value):
                raise _question(table, name, cells, value, options)
    ways = np.array([meanings.get(value, Way.FORWARD) for value in values], np.int8)[cells.codes]
    if "" in values and not answer("") and any(dialect.is_openstreetmap for dialect in dialects):
        ways[cells.rows_with("") & openstreetmap.implied_one_way(table)] = Way.FORWARD
    return Flag(name, cells, meanings, ways, cells.where(bool(answer(v)) for v in values), dialects)


def access_ways(table: ArcTable, tools: list[Dialect], forward: str, backward: str) -> Ways | None:
    """The open ways, if two columns say, each for its direction, whether a row may be used."""
    pair = [table.texts[name] for name in (forward, backward)]
    if any(len(cells.texts) > _MOST_ACCESS_VALUES for cells in pair):
        return None
    spelled = [Cells([plain_value(text).casefold() for text in c.texts], c.codes) for c in pair]
    values = {text for cells in spelled for text in cells.texts}
    is_the_tools = any(columns.key(forward) in tool.access.split() for tool in tools)
    if is_the_tools or "forbidden" in values or values <= _NO_ACCESS | _ACCESS | {"1"}:
        return ways_of(*(~cells.rows_with(*_NO_ACCESS) for cells in spelled))
    return None


def _best_dialects(
    name: str, dialects: list[Dialect], values: set[str], answers: Mapping[str, str]
) -> list[Dialect]:
    """The dialects that know the most of these values.

    In a tie, a recognised tool wins, and then a dialect that agrees with the user's answers.
    """
    # A dialect that takes any unknown value for forward counts only if some value means both ways.
    named = reading_flag(name, dialects)
    named = [d for d in named if "*" not in d.ways or Way.BOTH in map(d.way, values)]
    named = named or reading_flag("direction", dialects)

    def merit(dialect: Dialect) -> tuple[int, bool, int, bool]:
        ways = {value.casefold(): dialect.way(value) for value in values}
        known = {value: way.name.lower() for value, way in ways.items() if way is not None}
        agreeing = sum(known.get(value) == answer for value, answer in answers.items())
        leaves_a_way_open = set(known.values()) != {"closed"}
        return len(known), bool(dialect.signature), agreeing, leaves_a_way_open

    best = max(map(merit, named))
    return [dialect for dialect in named if merit(dialect) == best]


def _question(
    table: ArcTable, name: str, cells: Cells, value: str, options: Options
) -> AmbiguityError:
    row = int(np.argmax(cells.rows_with(value)))
    what = f"the value {quoted(value)}" if value else "an empty cell"
    usual, effect = (
        ("forward", "as one arc each") if table.network.pieces is None else ("both", "both ways")
    )
    answers = [*({value: way} for way in WAYS), {"*": usual}]
    return AmbiguityError(
        f"{table.place(row)}, column {quoted(name)}: which way does a row with {what} go? If this "
        f"column does not say which ways are open, *={usual} reads all other rows {effect}.",
        "directions",
        [join_assignments(options.directions | answer) for answer in answers],
    )
