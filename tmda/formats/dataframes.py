"""pandas DataFrames, read through the same column roles as a table in a file."""

from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from tmda import limits
from tmda.errors import InputError
from tmda.formats.common.options import Options
from tmda.formats.drafts.assemble import assemble
from tmda.formats.drafts.attributes import value_text
from tmda.formats.drafts.edge_table import draft_from_table, named_columns
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.geometry import lines_in_shapes
from tmda.formats.tables.numerals import NumberSource
from tmda.formats.tables.table import Table
from tmda.graph import Graph
from tmda.wording import quoted

if TYPE_CHECKING:
    import pandas as pd


def from_dataframe(
    table: "pd.DataFrame",
    costs: Iterable[Hashable] | None = None,
    *,
    ends: Iterable[Hashable] | None = None,
    roles: Mapping[Any, str] | None = None,
    directions: Mapping[Any, str] | None = None,
    add_hops: bool = False,
    add_costs: Mapping[str, str] | None = None,
    close: Iterable[str] | str | None = None,
    undirected: bool = False,
    skip_bad_rows: bool = False,
    decimal: str | None = None,
) -> Graph:
    """Convert a DataFrame with one arc a row. The options are those of `tmda.read`.

    Nodes stay the table's own values, and a path's `arcs` are row positions, so that
    `table.iloc[path.arcs]` gives its rows. The ends may be named levels of the index. A table
    of lines with no such columns is joined where its lines share a point.

    Raises:
        InputError: naming the row's position, the column and what to do.

    Example:
        >>> import pandas as pd, tmda
        >>> table = pd.DataFrame({"a": ["s", "s"], "b": ["t", "t"], "time": [1, 3], "toll": [4, 0]})
        >>> graph = tmda.from_dataframe(table, costs=["time", "toll"], ends=["a", "b"])
        >>> [(path.cost, path.arcs) for path in tmda.solve(graph, "s", "t").paths]
        [((1, 4), [0]), ((3, 0), [1])]
    """
    import pandas as pd  # slow to import, but whoever has a DataFrame has done so

    if not isinstance(table, pd.DataFrame):
        raise InputError(f"Expected a pandas DataFrame, not a {type(table).__name__}.")
    if table.empty:
        raise InputError("The DataFrame has no arcs. Give one a row: two nodes, then the costs.")
    if table.shape[1] > limits.COLUMNS:
        raise InputError(f"The DataFrame has more than the limit of {limits.COLUMNS:,} columns.")
    options = Options(
        costs=costs,
        ends=ends,
        roles=roles,
        directions=directions,
        add_hops=add_hops,
        add_costs=add_costs,
        close=close,
        undirected=undirected,
        skip_bad_rows=skip_bad_rows,
        decimal=decimal,
    )
    rows, values = table_of_frame(table, "the DataFrame", "a table")
    draft = draft_from_table(rows, options)
    if not draft.end_columns:
        return assemble(draft, options)
    named = named_columns(rows)
    own: dict[Hashable, Hashable] = {
        text: value
        for cells, distinct in zip(rows.columns, values, strict=True)
        if any(cells is named[end] for end in draft.end_columns)
        for text, value in zip(cells.texts, distinct, strict=False)
    }
    # A name that is not among the values is a float id that was read as a whole number.
    floats = {index: own[text] for text, index in draft.aliases.items()}
    draft.nodes = [
        int(str(name))
        if name not in own and isinstance(floats.get(i), float)
        else own.get(name, name)
        for i, name in enumerate(draft.nodes)
    ]
    return assemble(draft, options)


def table_of_frame(
    frame: "pd.DataFrame", file: str, format: str
) -> tuple[Table, list[list[Hashable]]]:
    """The frame as text, and for each column the value behind each of its texts."""
    levels = [
        (name, frame.index.get_level_values(i).to_series())
        for i, name in enumerate(frame.index.names)
        if name is not None and name not in frame.columns
    ]
    series = [*levels, *frame.items()]
    coded = [_coded(column) for _, column in series]
    shapes = (column for _, column in series if _holds_shapes(column))
    lines = (lines_in_shapes(np.asarray(s), getattr(s.array, "crs", "")) for s in shapes)
    geometry = next(filter(None, lines), None)
    table = Table(
        file=file,
        format=format,
        header=[str(name) for name, _ in series],
        columns=[cells for cells, _ in coded],
        lines=np.arange(len(frame), dtype=np.int32),
        unit="row",
        index=[str(name) for name, _ in levels],
        geometry=geometry,
        notation=NumberSource.PROGRAM,
        notes=[
            f"Read the durations in {quoted(str(name))} as seconds."
            for name, column in series
            if column.dtype.kind == "m"
        ],
    )
    return table, [values for _, values in coded]


def _holds_shapes(column: "pd.Series") -> bool:
    return column.dtype.kind == "O" and any(hasattr(v, "geom_type") for v in column.iloc[:100])


def _coded(column: "pd.Series") -> tuple[Cells, list[Hashable]]:
    """A column as text, and the value behind each text."""
    if _holds_shapes(column):  # a shape's text is slow to make, and of no use here
        return Cells(["a geometry"], np.zeros(len(column), np.int32)), []
    if column.dtype.kind == "m":
        column = column.dt.total_seconds()
    try:
        codes, distinct = column.factorize()
    except TypeError:  # lists, as where OSMnx has merged streets, cannot be hashed
        codes, distinct = column.map(value_text, na_action="ignore").factorize()
    values = distinct.tolist()
    if column.dtype.kind == "f" and getattr(column.dtype, "itemsize", 8) < 8:
        # As a Python float, the 32-bit 0.1 would be 0.10000000149.
        texts = list(map(str, distinct.to_numpy(f"f{column.dtype.itemsize}")))
    else:
        texts = [str(value).strip() for value in values]
    if (codes < 0).any():
        codes = np.where(codes < 0, len(texts), codes)
        texts.append("")
    return Cells(texts, codes.astype(np.int32)), values
