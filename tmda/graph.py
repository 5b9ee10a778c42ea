"""The immutable graph that every reader makes and every algorithm takes."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from tmda import limits
from tmda.costs import ARC_INDEX, checked_costs, path_cost_bound, scaled_costs
from tmda.errors import InputError
from tmda.maps.adjacency import opposite_share
from tmda.maps.geography import Geography
from tmda.maps.places import Locator, Place
from tmda.maps.shapes import Shapes
from tmda.nodes import Nodes
from tmda.notes import Decision, Kind, Note
from tmda.wording import counted, distinct_names, quoted

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Graph:
    """A directed multigraph with exact costs. `tmda.read` makes one from a file.

    `nodes`, `objectives`, `arc_count`, `notes`, `assumptions`, `nearest`, `to_dataframe` and
    `with_costs` are public. The rest is for this package, where a node is its index in `nodes`, and
    an arc is its row in `tails`, `heads` and `costs`.
    """

    nodes: Nodes
    tails: NDArray[np.int32]
    heads: NDArray[np.int32]
    # One row per arc, in whole multiples of 10**-decimals[i].
    costs: NDArray[np.int64]
    objectives: tuple[str, ...]
    decimals: tuple[int, ...] = ()
    # Each arc's position in the file. None where no arc was closed, skipped or doubled.
    positions: NDArray[np.int64] | None = None
    # One (x, y) per node, with y pointing up. NaN where a node has none.
    coordinates: NDArray[np.float64] | None = None
    # The reference system of `coordinates` and `shapes`, as pyproj takes it, or "" if the file
    # names none. With DEGREES, x is the longitude and y the latitude.
    crs: str = ""
    shapes: Shapes | None = None
    # The name of each arc's street, or "".
    streets: NDArray[np.object_] | None = None
    # Each arc's value in a column that tells parallel arcs apart, such as its mode of travel.
    arc_labels: NDArray[np.object_] | None = None
    # Whether the nodes are junctions of lines, whose numbers change when a line is edited.
    is_joined: bool = False
    # True for the nodes that may start or end a path but are never passed through.
    zones: NDArray[np.bool_] | None = None
    # The query that was saved with the graph.
    source: int | None = None
    target: int | None = None
    title: str = ""
    description: str = ""
    # What the reader understood, and what it rounded or dropped.
    summary: str = ""
    decisions: tuple[Decision, ...] = ()
    notes: tuple[Note, ...] = ()

    def __post_init__(self) -> None:
        check_size(len(self.nodes), len(self.tails), len(self.objectives))
        self._check_arrays()
        costs = _frozen(self.costs, np.int64).reshape(len(self.tails), len(self.objectives))
        for name, value in {
            "tails": _frozen(self.tails, np.int32),
            "heads": _frozen(self.heads, np.int32),
            "costs": costs,
            "zones": None if self.zones is None else _frozen(self.zones, np.bool_),
            "decimals": self.decimals or (0,) * len(self.objectives),
        }.items():
            object.__setattr__(self, name, value)
        if int(costs.max(initial=0)) * len(self.nodes) > limits.PATH_COST:
            for name, bound in zip(self.objectives, self.path_cost_bounds, strict=True):
                if bound > limits.PATH_COST:
                    raise InputError(
                        f"The costs in {name!r} are too large to add up exactly in 63 bits. "
                        "Use a larger unit."
                    )

    @cached_property
    def path_cost_bounds(self) -> tuple[int, ...]:
        """Per objective, a cost that no path without repeated tails exceeds."""
        return tuple(path_cost_bound(self.tails, costs, len(self.nodes)) for costs in self.costs.T)

    def _check_arrays(self) -> None:
        """The kernels check no index, so nothing that would send one out of bounds may get in."""
        nodes, arcs, objectives = len(self.nodes), len(self.tails), len(self.objectives)
        shapes: dict[str, list[tuple[int, ...]]] = {
            "tails": [(arcs,)],
            "heads": [(arcs,)],
            "costs": [(arcs, objectives), (arcs * objectives,)],
            "decimals": [(objectives,), (0,)],
            "positions": [(arcs,)],
            "coordinates": [(nodes, 2)],
            "zones": [(nodes,)],
            "streets": [(arcs,)],
            "arc_labels": [(arcs,)],
        }
        for name, allowed in shapes.items():
            if (values := getattr(self, name)) is not None and np.shape(values) not in allowed:
                raise InputError(
                    f"The graph's {name} have the shape {np.shape(values)}, not {allowed[0]}."
                )
        # Checked before they are narrowed, which would wrap a large number round to a small one.
        ends = dict.fromkeys(("tails", "heads", "source", "target"), nodes)
        for name, stop in (ends | {"costs": 2**63}).items():
            if (given := getattr(self, name)) is None or not (values := np.asarray(given)).size:
                continue
            if values.dtype.kind not in "iub":
                raise InputError(f"The graph's {name} must be integers, not {values.dtype}.")
            low, high = int(values.min()), int(values.max())
            if name == "costs" and low < 0:
                raise InputError("A cost is negative. Costs must be zero or more.")
            if low < 0 or high >= stop:
                raise InputError(
                    f"The graph's {name} must lie between 0 and {stop - 1:,}, "
                    f"which {low if low < 0 else high:,} does not."
                )

    def __repr__(self) -> str:
        size = f"{len(self.nodes):,} nodes, {self.arc_count:,} arcs"
        return f"<Graph: {size}, costs {', '.join(self.objectives)}>"

    def _repr_html_(self) -> str:
        from tmda.web.notebook.display import graph_html

        return graph_html(self)

    @property
    def arc_count(self) -> int:
        return len(self.tails)

    @property
    def assumptions(self) -> tuple[Note, ...]:
        """Those of the notes that say what the reader had to assume."""
        return tuple(note for note in self.notes if note.kind is Kind.ASSUMPTION)

    @property
    def other_notes(self) -> list[Note]:
        """The notes that belong to none of the decisions."""
        decided = {note for decision in self.decisions for note in decision.notes}
        return [note for note in self.notes if note not in decided]

    def name(self, node: int) -> str:
        return str(self.nodes[node])

    def to_dataframe(self) -> "pd.DataFrame":
        """One row per directed arc: `from`, `to`, its `position` in the file, and its costs."""
        import pandas as pd  # slow to import, and most runs never need it

        positions = np.arange(self.arc_count) if self.positions is None else self.positions
        columns = [self.nodes.take(self.tails), self.nodes.take(self.heads), positions]
        names = [*self._arc_columns, *self.objectives]
        table = dict(zip(names, [*columns, *self.columns_in_user_units(self.costs)], strict=True))
        return pd.DataFrame(table, index=pd.RangeIndex(self.arc_count, name=ARC_INDEX), copy=True)

    @property
    def _arc_columns(self) -> list[str]:
        return distinct_names([*self.objectives, "from", "to", "position"])[-3:]

    def with_costs(self, costs: Any) -> "Graph":
        """The same nodes, arcs, zones and map, with these costs in place of all the old ones.

        Args:
            costs: by name, a number for each row of `to_dataframe()`, or one for all. It may be a
                DataFrame, whose columns `from`, `to` and `position` are passed over.

        Raises:
            InputError: naming the cost and the arc, for a gap or a negative or infinite number.
        """
        if not hasattr(costs, "items") or hasattr(costs, "dtype"):
            raise InputError(
                f"The costs are a {type(costs).__name__}. Give a DataFrame, or a dict such as "
                f"{{{self.objectives[0]!r}: numbers}}."
            )
        passed_over = self._arc_columns if hasattr(costs, "columns") else []
        given = [(str(name), values) for name, values in costs.items() if name not in passed_over]
        check_size(len(self.nodes), self.arc_count, len(given))
        names = distinct_names([name for name, _ in given])
        # What was said about choosing the old costs no longer holds.
        decisions = tuple(decision for decision in self.decisions if decision.option != "costs")
        outdated = {note for old in self.decisions if old not in decisions for note in old.notes}
        notes = [note for note in self.notes if note not in outdated]
        scaled, decimals = np.empty((self.arc_count, len(given)), np.int64), []
        for i, (name, values) in enumerate(given):
            values = checked_costs(name, values, self.arc_count)
            scaled[:, i], places, is_rounded = scaled_costs(values, self.tails, len(self.nodes))
            decimals.append(places)
            if is_rounded:
                notes.append(Note(f"Rounded {quoted(name)} to {counted(places, 'decimal place')}."))
        return replace(
            self,
            costs=scaled,
            objectives=tuple(names),
            decimals=tuple(decimals),
            decisions=decisions,
            notes=tuple(dict.fromkeys(notes)),
        )

    def nearest(
        self,
        *,
        lat: float | None = None,
        lon: float | None = None,
        x: float | None = None,
        y: float | None = None,
    ) -> Hashable:
        """The node for a place, given in degrees or as `x` and `y` in the graph's own units.

        A node that is cut off gives way to a well-connected one up to 100 metres further away.
        The node must both lead to others and be reached from them. The command line and the app
        ask only the first of a source and the second of a target, so they may take a nearer node.

        Raises:
            InputError: if the graph has no coordinates, or the place is far outside the map.
        """
        given = [number for number in (lat, lon, x, y) if number is not None]
        if len(given) != 2 or (lat is None) != (lon is None):
            raise InputError("Give a place as `lat=` and `lon=`, or as `x=` and `y=`.")
        try:
            first, second = map(float, given)
        except (TypeError, ValueError):
            raise InputError(f"A place is two numbers, not {given[0]!r}, {given[1]!r}.") from None
        place = Place(first, second, "x,y" if lat is None else "lat,lon")
        return self.nodes[self.locator.snap(place).node]

    def find_end(self, end: Hashable, role: str) -> tuple[int, list[str]]:
        """The index of the "source" or "target", given as a node or a `Place`.

        For a place, a note says which node was taken.
        """
        if not isinstance(end, Place):
            return self.nodes.find(end), []
        snap = self.locator.snap(end, role)
        return snap.node, [snap.sentence(role, repr(self.name(snap.node)), end)]

    @cached_property
    def geography(self) -> Geography:
        return Geography(self.crs, self.coordinates)

    @cached_property
    def locator(self) -> Locator:
        """Raises InputError if the graph has no coordinates."""
        if self.coordinates is None or not np.isfinite(self.coordinates).all(axis=1).any():
            raise InputError(
                "This graph has no coordinates, so no node can be found for a place. "
                "Add its .co or node file, or give a node's name."
            )
        return Locator(self.coordinates, self.geography, (self.tails, self.heads), self.zones)

    @cached_property
    def has_two_way_streets(self) -> bool:
        """Whether so many arcs have an opposite that the others must be one-way on purpose."""
        share = opposite_share(self.tails, self.heads)
        return share >= 0.1 and round(share * self.arc_count) >= 4

    def labelled(self) -> "Graph":
        """The graph with its nodes named as people call them, where the file gives such labels."""
        nodes = self.nodes.labelled()
        return self if nodes is self.nodes else replace(self, nodes=nodes)

    def with_objectives(self, names: tuple[str, ...]) -> "Graph":
        """The graph with only these of its costs, in this order."""
        columns = [self.objectives.index(name) for name in names]
        decimals = tuple(self.decimals[i] for i in columns)
        return replace(self, costs=self.costs[:, columns], objectives=names, decimals=decimals)

    def in_user_units(self, cost: Iterable[int]) -> tuple[int | float, ...]:
        return tuple(
            int(value) / 10**places if places else int(value)
            for value, places in zip(cost, self.decimals, strict=True)
        )

    def columns_in_user_units(self, costs: NDArray[np.int64]) -> list[NDArray]:
        """`in_user_units` for many rows of scaled costs, as a column per objective."""
        columns = zip(costs.T, self.decimals, strict=True)
        return [column / 10**places if places else column for column, places in columns]

    def cost_text(self, value: int, objective: int) -> str:
        """A scaled cost in the user's units, with every digit exact."""
        places = self.decimals[objective]
        return f"{Decimal(int(value)).scaleb(-places).normalize():f}" if places else str(value)

    def vector_texts(self, cost: Iterable[int]) -> list[str]:
        """`cost_text` for each objective of one scaled cost."""
        return [self.cost_text(value, i) for i, value in enumerate(cost)]


def graph_from_arcs(
    arcs: Sequence[tuple[Hashable, Hashable, Sequence[int]]],
    nodes: Iterable[Hashable] = (),
    objectives: Sequence[str] = (),
) -> Graph:
    """A graph from (tail, head, whole-number costs). `nodes` come first, then the arcs' ends."""
    names = list(dict.fromkeys([*nodes, *(end for arc in arcs for end in arc[:2])]))
    index = {name: i for i, name in enumerate(names)}
    return Graph(
        nodes=Nodes(names),
        tails=np.array([index[tail] for tail, _, _ in arcs], np.int32),
        heads=np.array([index[head] for _, head, _ in arcs], np.int32),
        costs=np.array([cost for _, _, cost in arcs], np.int64),
        objectives=tuple(objectives) or default_objectives(len(arcs[0][2]) if arcs else 2),
    )


def default_objectives(count: int) -> tuple[str, ...]:
    return tuple(f"c{i + 1}" for i in range(count))


def check_size(nodes: int, arcs: int, objectives: int) -> None:
    """Refuse a graph past the limits. Readers call this before they allocate."""
    if objectives < 1:
        raise InputError("The graph has no costs. Each arc needs at least one.")
    for count, limit, what in (
        (nodes, limits.NODES, "nodes"),
        (arcs, limits.ARCS, "arcs"),
        (objectives, limits.OBJECTIVES, "objectives"),
    ):
        if count > limit:
            raise InputError(f"The graph has {count:,} {what}. The limit is {limit:,}.")


def _frozen(values: NDArray, dtype: type[np.generic]) -> NDArray:
    """A frozen array stays the same object, which shows that two graphs have the same arcs."""
    values = np.ascontiguousarray(values, dtype)
    if values.flags.writeable:
        values = values.view()
        values.flags.writeable = False
    return values
