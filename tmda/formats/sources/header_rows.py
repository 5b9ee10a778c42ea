"""A header of two rows: names over a row of units, or groups over the names of their columns."""

from tmda.formats.tables import columns
from tmda.formats.tables.cells import NO_VALUE


def is_units_row(cells: list[str], first_arc: list[str]) -> bool:
    """Whether the row has a unit, such as km or [s], above the last number of the first arc."""
    above_numbers = [a for a, b in zip(cells, first_arc, strict=False) if b[:1].isdigit()]
    return any(map(_is_unit, above_numbers[-1:]))


def goes_on_header(cells: list[str], header: list[str], first_arc: list[str]) -> bool:
    """Whether a row without numbers, right below the header, is a part of it and no arc."""
    ends = columns.named_ends(header) or (0, 1)
    nodes = [cells[end].casefold() if end < len(cells) else "" for end in ends]
    names_no_nodes = all(node in ("", "-", "id", "name", "node", "text") for node in nodes)
    # Units may be written out, in any language, and a row may give types such as float.
    costs = [a for a, b in zip(cells[2:], first_arc[2:], strict=False) if b[:1].isdigit()]
    has_words = bool(costs) and all(len(text) > 2 and text.isalpha() for text in costs)
    are_values = any(text.casefold() in NO_VALUE for text in costs)
    return names_no_nodes or is_units_row(cells, first_arc) or (has_words and not are_values)


def joined(upper: list[str], lower: list[str]) -> list[str]:
    """One name for each column. A name that spans columns, as a merged cell does, leads each."""
    width = max(len(upper), len(lower))
    upper, lower = (row + [""] * (width + 1 - len(row)) for row in (upper, lower))
    names, group = [], ""
    for i in range(width):
        spans_next = bool(lower[i] and lower[i + 1]) and upper[i + 1] in ("", upper[i])
        if upper[i] not in ("", group) or not lower[i]:
            group = upper[i] if spans_next else ""
        if columns.end_role(lower[i]) and not columns.end_role(upper[i]):
            names.append(lower[i])
        else:
            names.append(f"{group} {lower[i]}" if group else upper[i] or lower[i])
    return names


def _is_unit(text: str) -> bool:
    return text.casefold() not in ("-", "?", *NO_VALUE) and bool(columns.UNIT.fullmatch(text[:40]))
