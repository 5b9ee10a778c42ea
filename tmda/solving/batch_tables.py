"""A batch's results as tables: a row for each path, or a row for each query."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from tmda.result import Result
from tmda.wording import distinct_names

if TYPE_CHECKING:
    import pandas as pd


class Results(list[Result]):
    """Both tables start with `query`, which is the result's place in this list."""

    def to_dataframe(self) -> "pd.DataFrame":
        """One row for each path: its query, costs, nodes and arcs, and the trip's own columns."""
        import pandas as pd  # slow to import, and most runs never need it

        if not self:
            return pd.DataFrame(columns=["query", "source", "target", "status"])
        objectives = self[0].objectives
        rows = [(*path.cost, path.nodes, path.arcs) for result in self for path in result.paths]
        paths = pd.DataFrame(rows, columns=[*objectives, "nodes", "arcs"])
        queries = self._table([_query_cells(result) for result in self], taken=list(paths))
        repeated = queries.loc[queries.index.repeat([len(result.front) for result in self])]
        repeated = repeated.reset_index(drop=True)
        return pd.concat([repeated.iloc[:, :4], paths, repeated.iloc[:, 4:]], axis=1)

    def summary(self) -> "pd.DataFrame":
        """One row for each query: its status, front size, counts and times, and its own columns."""
        return self._table([summary_cells(result) for result in self], taken=[])

    def _table(self, rows: list[dict[str, Any]], taken: list[str]) -> "pd.DataFrame":
        import pandas as pd

        ours = pd.DataFrame([{"query": i, **row} for i, row in enumerate(rows)])
        trips = pd.DataFrame([result.trip for result in self])
        # The trips' columns for the ends need not be there twice.
        twice = [
            end
            for end in ("source", "target")
            if end in trips and trips[end].map(str).equals(ours[end].map(str))
        ]
        table = pd.concat([ours, trips.drop(columns=twice)], axis=1)
        return table.set_axis(distinct_names([*taken, *table.columns])[len(taken) :], axis=1)


def own_columns(pairs: Any, count: int) -> list[Mapping[Any, Any]]:
    """The cells of each trip's row, with a named index, if the trips are a DataFrame."""
    if not hasattr(pairs, "iloc") or not hasattr(pairs, "columns"):
        return [{}] * count
    table = pairs.reset_index(allow_duplicates=True) if any(pairs.index.names) else pairs
    return table.set_axis(distinct_names(list(table.columns)), axis=1).to_dict("records")


def _query_cells(result: Result) -> dict[str, Any]:
    return {"source": result.source, "target": result.target, "status": result.status}


def summary_cells(result: Result) -> dict[str, Any]:
    stats = dict(result.stats)
    wall_seconds = stats["preprocess_seconds"] + stats["search_seconds"]
    return {
        **_query_cells(result),
        "front_size": len(result.front),
        "algorithm": result.algorithm,
        **stats,
        "wall_seconds": wall_seconds,
        "notes": " ".join(result.own_notes),
    }
