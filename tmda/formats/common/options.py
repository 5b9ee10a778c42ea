"""The choices that a user can make about how a file is read."""

import csv
from collections.abc import Sequence
from dataclasses import dataclass

from tmda.errors import InputError

DECIMAL_MARKS = {"point": ".", "comma": ","}


@dataclass(frozen=True, kw_only=True)
class Options:
    """See `tmda.read`."""

    costs: Sequence[str] | None = None
    add_hops: bool = False
    undirected: bool = False
    skip_bad_rows: bool = False
    ends: Sequence[str] | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        if self.decimal is not None and self.decimal not in DECIMAL_MARKS:
            raise InputError(f"decimal is 'point' or 'comma', not {self.decimal!r}.")


def split_names(names: Sequence[str]) -> list[str]:
    """Names given as a list, or as one text with commas. A name with a comma goes in quotes."""
    if not isinstance(names, str):
        return [str(name) for name in names]
    cells = next(csv.reader([" ".join(names.splitlines())], skipinitialspace=True), [])
    return [cell.strip() for cell in cells if cell.strip()]


def join_names(names: Sequence[str]) -> str:
    """The text that `split_names` splits into `names`."""
    return ",".join(
        '"' + name.replace('"', '""') + '"' if "," in name or '"' in name else name
        for name in names
    )
