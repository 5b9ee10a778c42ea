"""The values in each column, for a form in which to choose a cost or write a condition."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from tmda.formats.common.options import Role
from tmda.formats.decisions.roles import Roles
from tmda.formats.draft import Draft
from tmda.formats.tables import contents
from tmda.formats.tables.cells import Cells, list_items
from tmda.formats.tables.geometry import holds_lines

_MOST_VALUES = 300


@dataclass(frozen=True)
class Attribute:
    name: str
    role: Role
    has_numbers: bool
    # The commonest values first, each with its number of rows. A list counts for each of its items.
    values: dict[str, int]


def attributes_of(draft: Draft, roles: Roles) -> list[Attribute]:
    attributes = []
    for name, column in draft.columns.items():
        if not isinstance(column, Cells):
            attributes.append(Attribute(name, roles.of(name), True, {}))
        elif not contents.is_empty(column) and not holds_lines(column) and name != "geometry":
            has_numbers = contents.has_numbers(column)
            attributes.append(Attribute(name, roles.of(name), has_numbers, _commonest(column)))
    return attributes


def _commonest(cells: Cells) -> dict[str, int]:
    rows = np.bincount(cells.codes, minlength=len(cells.texts))
    counts: Counter[str] = Counter()
    for code in np.argsort(-rows, kind="stable")[: 10 * _MOST_VALUES].tolist():
        for item in set(list_items(cells.texts[code][:1000])) - {""}:
            counts[item] += int(rows[code])
    return dict(sorted(counts.items(), key=lambda count: (-count[1], count[0]))[:_MOST_VALUES])
