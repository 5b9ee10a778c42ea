"""From two columns of names to numbered nodes, and names that may be meant as one node."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from decimal import Decimal

import numpy as np

from tmda.formats.tables.cells import Cells
from tmda.formats.tables.numerals import is_ambiguous
from tmda.formats.tables.table import Fault, Network
from tmda.notes import Note, warning
from tmda.wording import quoted

_NO_NODE = "the node is missing. Fill it in"
_MOST_NAMES_COMPARED = 20_000
# As pandas, R and NumPy write an id that has passed through a float: 2.0, 1e+05, 2.000e+00.
_FLOAT = re.compile(r"-?(0|[1-9]\d{0,18})([.,]\d{1,30})?((e\+?|E\+)\d{1,2})?")
_ROUNDED_BY_EXCEL = re.compile(r"\d[.,]\d{2,5}E\+1\d")


def number_nodes(tails: Cells, heads: Cells) -> Network:
    """The names in two columns, and each row's two indices. An empty cell gets index 0."""
    texts = ["", *tails.texts, *heads.texts]
    if not all(map(str.isascii, texts)):
        # macOS stores an accent apart from its letter, and nobody can see the difference.
        texts = [unicodedata.normalize("NFC", t).strip("\ufeff\u200b").strip() for t in texts]
    names = Cells.of(texts)
    numbers = np.maximum(names.codes[1:] - 1, 0)  # "" is no node
    of_tails, of_heads = np.split(numbers, [len(tails.texts)])
    return Network(names.texts[1:], of_tails[tails.codes], of_heads[heads.codes])


def missing_ends(cells: Cells, column: str, place: Callable[[int], str]) -> Fault:
    # The first test is much quicker, and nearly always settles it.
    rows = np.flatnonzero("" in cells.texts and cells.rows_with(""))
    return Fault(rows, lambda row: f"{place(row)}, column {quoted(column)}: {_NO_NODE}")


def whole_number(text: str) -> str | None:
    """The plain spelling of a whole number that is written as a float. None for other text."""
    whole, _, fraction = text.partition(".")
    if fraction == "0" and whole.isdigit() and whole[0] != "0":
        return whole
    if not _FLOAT.fullmatch(text):
        return None
    number = Decimal(text.replace(",", "."))
    return str(int(number)) if number < 10**20 and number == int(number) else None


def join_float_ids(network: Network, ends: Sequence[Cells], notes: list[Note]) -> Network:
    """Make 2.0 and 2 one node, where a column of ends holds nothing but whole numbers."""

    def is_whole(text: str) -> bool:
        return text.isdigit() or not text or whole_number(text) is not None

    joined = "".join(network.nodes)  # type: ignore[arg-type]
    has_marks = any(mark in joined for mark in ".,eE")
    if not (has_marks and any(all(map(is_whole, cells.texts)) for cells in ends)):
        return network
    names = list(map(str, network.nodes))
    floats = {name: whole_number(name) for name in names if not name.isdigit()}
    changed = {name: plain for name, plain in floats.items() if plain not in (None, name)}
    # If another node is named 1.5, then 2.0 is a name of its own, and not the id 2.
    has_fractions = any(plain is None and _FLOAT.fullmatch(name) for name, plain in floats.items())
    # If another node is named 999, then 1.000 may be a thousand, and not the id 1.
    may_be_thousands = len(floats) < len(names) and any(map(is_ambiguous, floats))
    if not changed or has_fractions or may_be_thousands:
        return network

    name, plain = next(iter(changed.items()))
    notes.append(Note(f"Read the node {name} as {plain}, and others like it as whole numbers."))
    if rounded := next(filter(_ROUNDED_BY_EXCEL.fullmatch, changed), None):
        statement = (
            f"A spreadsheet seems to have rounded long ids such as {rounded}, which can merge "
            "different nodes. Export the table again, with the ids as text."
        )
        notes.append(warning(statement))
    index: dict[str | None, int] = {}
    numbers = np.array([index.setdefault(changed.get(n, n), len(index)) for n in names], np.int32)
    aliases = {name: index[plain] for name, plain in changed.items()}
    return Network(list(index), numbers[network.tails], numbers[network.heads], aliases=aliases)


def lookalike_notes(nodes: Sequence[object]) -> list[Note]:
    """Warn of names such as Bonn and bonn, which may be meant as one node."""
    names = list(map(str, nodes[:_MOST_NAMES_COMPARED]))
    if "".join(names).isdigit():
        return []
    seen: dict[str, str] = {}
    for name in names:
        plain = unicodedata.normalize("NFKC", name).casefold().lstrip("#").removesuffix(".0")
        other = seen.setdefault(" ".join(plain.rstrip(".").split()), name)
        if other != name:
            both = f"{quoted(other)} and {quoted(name)}"
            return [warning(f"{both} are two nodes, since they are spelled differently.")]
    return []
