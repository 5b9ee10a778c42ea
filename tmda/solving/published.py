"""The figures of the paper's tables for NetMaker graphs and for grids.

They are from Maristany de las Casas, Kraus, Sedeño-Noda and Borndörfer, "Targeted Multiobjective
Dijkstra Algorithm", arXiv 2110.10978. Each row holds the queries that took their algorithm up to
so many seconds, and more than those of the row before.
"""

from typing import NamedTuple


class Figures(NamedTuple):
    """Means over some queries. `label` says which. The paper's own algorithm is the first."""

    label: str
    queries: int
    front: float
    first_inserted: float
    second_inserted: float
    speedup: float


# Seconds, and then the numbers of `Figures`.
_Row = tuple[float, int, int, int, int, float]

# T-MDA against MDA, by the number of nodes.
_NETMAKER: dict[int, list[_Row]] = {
    5_000: [
        (0.5, 85, 233, 22_242, 73_310, 3.37),
        (5, 62, 789, 248_797, 542_056, 2.29),
        (50, 78, 1528, 780_908, 1_437_358, 1.94),
        (500, 15, 3394, 1_712_258, 2_803_596, 1.67),
    ],
    10_000: [
        (0.5, 65, 288, 39_586, 181_726, 5.08),
        (5, 60, 782, 323_734, 912_542, 3.13),
        (50, 55, 1878, 1_134_095, 2_505_383, 2.36),
        (500, 38, 3217, 3_370_375, 5_990_825, 1.90),
        (18000, 2, 5200, 7_410_039, 11_013_419, 1.54),
    ],
    15_000: [
        (0.5, 57, 297, 59_043, 321_345, 6.53),
        (5, 57, 840, 364_690, 1_235_804, 4.01),
        (50, 62, 1708, 1_246_466, 3_231_331, 2.92),
        (500, 55, 2986, 4_097_699, 7_965_304, 2.08),
        (18000, 9, 4876, 9_288_820, 15_173_429, 1.72),
    ],
    20_000: [
        (0.5, 50, 324, 83_073, 458_753, 6.92),
        (5, 48, 794, 389_028, 1_357_132, 4.12),
        (50, 67, 1656, 1_432_648, 3_909_492, 3.14),
        (500, 63, 2884, 4_083_009, 8_798_571, 2.32),
        (18000, 12, 5714, 12_125_157, 20_908_533, 1.78),
    ],
    25_000: [
        (0.5, 44, 274, 49_470, 357_449, 8.93),
        (5, 43, 725, 416_954, 1_710_524, 5.29),
        (50, 38, 1214, 1_424_486, 4_144_590, 3.67),
        (500, 53, 2742, 5_079_058, 11_233_614, 2.51),
        (18000, 22, 4610, 12_778_316, 22_215_895, 1.87),
    ],
    30_000: [
        (0.5, 39, 281, 57_984, 472_935, 11.08),
        (5, 55, 719, 437_503, 2_051_738, 6.27),
        (50, 55, 1608, 1_473_406, 4_670_018, 3.70),
        (500, 65, 2911, 4_961_126, 11_108_866, 2.41),
        (18000, 26, 5239, 13_930_103, 26_853_793, 2.04),
    ],
}
# By the name in `experiment.PAIRS`. The grids have from 300 to 600 nodes on each side.
_GRIDS: dict[str, list[_Row]] = {
    "t-bda-boa-enh": [
        (5, 25, 546, 5_836_388, 9_843_951, 1.41),
        (50, 24, 859, 21_198_599, 36_295_558, 1.63),
    ],
    "t-bda-boa-enh-bucket": [
        (5, 32, 587, 7_357_548, 10_945_046, 1.09),
        (50, 17, 902, 25_355_482, 37_587_174, 1.23),
    ],
    "bt-bda-boba": [
        (5, 26, 553, 8_386_782, 15_612_581, 1.78),
        (50, 23, 864, 30_789_899, 57_730_831, 1.86),
    ],
    "bt-bda-boba-bucket": [
        (0.5, 2, 434, 3_544_743, 5_671_696, 1.22),
        (5, 30, 599, 11_202_640, 17_626_082, 1.30),
        (50, 17, 902, 36_165_995, 56_578_747, 1.34),
    ],
}


def netmaker_figures(nodes: int) -> list[Figures]:
    """For the paper's size that is nearest to `nodes`."""
    size = min(_NETMAKER, key=lambda published: abs(published - nodes))
    return _labelled(f"{size:,} nodes", _NETMAKER[size])


def published_figures(experiment: str, kind: str, nodes: int) -> list[Figures]:
    """Empty unless the paper ran these algorithms on this kind of generated graph."""
    if (experiment, kind) == ("t-mda-mda", "netmaker"):
        return netmaker_figures(nodes)
    return _labelled("grids", _GRIDS.get(experiment, [])) if kind == "grid" else []


def _labelled(graphs: str, rows: list[_Row]) -> list[Figures]:
    return [Figures(f"Paper, {graphs}, up to {row[0]:,} s", *row[1:]) for row in rows]
