"""What the rows themselves say about a reading. This counts for more than any column's name."""

import math
import re
from itertools import combinations

import numpy as np

from tmda.formats.decisions.dialects import Way, Ways
from tmda.formats.tables.cells import Cells
from tmda.formats.tables.contents import are_codes
from tmda.formats.tables.numerals import parse_number
from tmda.formats.tables.table import ArcTable, Table
from tmda.maps.adjacency import Adjacency

# A large table is judged by this many of its rows or values.
_SAMPLE = 20_000
_WALKS = 7
_LINES_FOR_A_TREND = 30
_LEAST_CORRELATION = 0.3


def connected_share(table: ArcTable, ways: Ways) -> float:
    """About what share of a network's nodes can all reach one another.

    Nodes that no arc joins to the rest, whichever way it goes, do not count.
    """
    network, node_count, ways = table.network, len(table.network.nodes), ways * table.sound_rows
    ways = ways[network.pieces.rows] if network.pieces else ways
    forward, backward = (ways & np.int8(way) > 0 for way in (Way.FORWARD, Way.BACKWARD))
    tails = np.r_[network.tails[forward], network.heads[backward]]
    heads = np.r_[network.heads[forward], network.tails[backward]]
    if not len(tails):
        return 0
    onward, back = (Adjacency(*ends, node_count, None) for ends in ((tails, heads), (heads, tails)))
    either_way = Adjacency(np.r_[tails, heads], np.r_[heads, tails], node_count, None)
    strong = weak = 0
    for node in tails[:: len(tails) // _WALKS + 1].tolist():
        strong = max(strong, len({*onward.reached_from(node)} & {*back.reached_from(node)}))
        if 2 * strong > node_count:
            return strong / node_count  # the usual case, which needs no more walks
        weak = max(weak, len(either_way.reached_from(node)))
    return strong / weak


def meeting_share(table: Table, pair: tuple[str, str], as_drawn: bool = True) -> float:
    """How often a line reaches the place where an earlier line had the same node.

    It is near 1 if the two columns hold the lines' ends. With `as_drawn`, the tail must also be
    where each line starts.
    """
    places_of: dict[str, list[list[float]]] = {}
    meetings = []
    ends = zip(*(table.texts[name].first(_SAMPLE) for name in pair), strict=True)
    drawn = table.geometry.ends[:_SAMPLE].round(6).tolist() if table.geometry else []
    for nodes, points in zip(ends, drawn, strict=False):
        if math.isnan(points[0][0]):
            continue
        for node, point in zip(nodes, points, strict=True):
            places = [point] if as_drawn else points
            if node in places_of:
                meetings.append(any(place in places_of[node] for place in places))
            places_of.setdefault(node, places)
    return sum(meetings) / len(meetings) if meetings else 0


def are_no_ends(table: Table, pair: tuple[str, str]) -> bool:
    """Whether most lines touch, but not where these columns say, as with house numbers."""
    assert table.geometry is not None
    points = table.geometry.ends[:_SAMPLE].reshape(-1, 2).round(6)
    _, counts = np.unique(points, axis=0, return_counts=True)
    most_touch = 2 * counts[counts > 1].sum() > len(points)
    return most_touch and meeting_share(table, pair, as_drawn=False) < 0.5


def overlap(first: Cells, second: Cells) -> float:
    """The share of two columns' values that both have."""
    one, other = set(first.texts[:_SAMPLE]), set(second.texts[:_SAMPLE])
    return len(one & other) / max(1, len(one | other))


def lists_nodes(tails: Cells, heads: Cells) -> bool:
    """Whether many a head is not one node but a list of them, as in a table of neighbours."""
    if len(tails.texts) < len(tails):  # such a table has each node in only one row
        return False
    nodes, lists = {*tails.texts[:_SAMPLE], *heads.texts[:_SAMPLE]}, 0
    for text in set(heads.texts[:100]).difference(tails.texts[:_SAMPLE]):
        items = re.split(r"[;,|]" if re.search(r"[;,|]", text) else " ", text[:500].strip("[]"))
        lists += sum(item.strip(" '") in nodes for item in items) > max(1, len(items) / 2)
    return 4 * lists >= max(8, len(heads.texts[:100]))


def pairs_with_common_values(named: dict[str, Cells]) -> list[tuple[str, str]]:
    """Pairs of columns that share values, as two columns of nodes do. The likeliest come first."""
    values = {name: set(cells.texts[:_SAMPLE]) - {""} for name, cells in named.items()}
    merits = {}
    for first, second in combinations(values, 2):
        if common := len(values[first] & values[second]):
            # Many values in common, and few that only one of the two has.
            merits[first, second] = common**2 / len(values[first] | values[second])
    return sorted(merits, key=merits.__getitem__, reverse=True)


def describe_the_nodes(table: ArcTable, pair: tuple[str, str]) -> bool:
    """Whether two columns give each node the same value wherever it appears, as heights do."""
    nodes = [node for ends in table.row_ends for node in ends[:_SAMPLE].tolist()]
    values = [value for name in pair for value in table.texts[name].first(_SAMPLE)]
    mentions = set(zip(nodes, values, strict=True))
    return len(mentions) == len(set(nodes)) < len(nodes) and len(set(values)) > 1


def ignores_length(table: ArcTable, cells: Cells) -> bool:
    """Whether a layer has enough lines to show that longer ones have no greater values."""
    assert table.geometry is not None
    lengths = table.geometry.lengths()[:_SAMPLE]
    values = np.array([float(parse_number(text) or 0) for text in cells.first(_SAMPLE)])
    # Zeros do not count: a cost such as the metres on main roads is 0 on most lines.
    lengths, values = lengths[values > 0], values[values > 0]
    has_enough = len(values) >= _LINES_FOR_A_TREND or are_codes(cells)  # codes need less proof
    if not has_enough or np.ptp(lengths) < lengths.mean() / 2:
        return False
    ranks = [np.searchsorted(np.sort(column), column) for column in (lengths, values)]
    return not np.ptp(ranks[1]) or bool(np.min(np.corrcoef(ranks)) < _LEAST_CORRELATION)
