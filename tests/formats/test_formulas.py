"""Costs from formulas, conditions joined by and, and signed columns."""

import math
import random
from decimal import ROUND_FLOOR, Context, Decimal
from fractions import Fraction

import networkx as nx
import pytest

import tmda
from tests import brute_force
from tests.sample_files import arc_list, layer, read
from tmda import InputError, limits

TABLE = """\
from,to,km,speed,fare a,fare-b,time (min),km/h,c1,c12,toll_1,toll,rise,kind
a,b,3,60,0.1,0.2,7,8,2,99,5,9,-4,rock and roll
b,c,1,40,1.1,2.2,9,6,3,99,6,9,2,x and km > 2
"""
HILLS = "from,to,km,rise\na,b,1,12\nb,c,2,-3\nc,d,3,0"


def added(text, recipe, **options):
    graph = read(text, costs=["x"], add_costs={"x": recipe}, **options)
    return [arc.split()[-1] for arc in arc_list(graph)]


@pytest.mark.parametrize(
    ("recipe", "costs"),
    [
        ("km / speed * 60", "3 1.5"),
        ("KM÷Speed×60", "3 1.5"),
        ("fare a + fare-b", "0.3 3.3"),
        ("fare_a + 'fare-b'", "0.3 3.3"),
        ('time (min) - "km/h" + 1', "0 4"),
        ("km/h", "8 6"),
        ("km/h * 2", "16 12"),
        ("Time [min]", "7 9"),
        ("toll-1", "5 6"),
        ("toll - 1", "8 8"),
        ("c1 * 2", "4 6"),
        ("-rise where rise < 0", "4 0"),
        ("max(0, rise, km - 2) + min(abs(rise), 3)", "4 4"),
        ("10 - km - 2 * (1 + 1) / 4", "6 8"),
        ("km / 3 * 3 - km", "0 0"),
        ("-log(km / 3)", f"0 {math.log(3):.9f}"),
        ("1,5", "1.5 1.5"),
        ("1 / (km - 1) where km > 1", "0.5 0"),
        ("km where kind is rock and roll", "3 0"),
        ("km where kind is x and km > 2", "0 1"),
        ("km where kind is rock and roll and km > 2", "3 0"),
        ("km where km < 9 AND kind is not rock and roll and speed is 40,60", "0 1"),
        ('km where kind is "x and km > 2" and km < 2', "0 1"),
    ],
)
def test_what_a_recipe_gives(recipe, costs):
    assert added(TABLE, recipe) == costs.split()


@pytest.mark.parametrize(
    ("recipe", "message"),
    [
        ("1 / (km - 1)", "line 3, cost 'x': the formula divides by zero"),
        ("km + rise", "line 2, cost 'x': the formula gives -1, which is negative"),
        ("log(km - 1)", "line 3.*log of 0"),
        ("kind * 2", "line 2.*'rock and roll' in 'kind' is not a number"),
        ("km * 1e30", "line 2.*too large"),
        ("km / sped", "no column 'sped'.*nearest is 'speed'"),
        ("km *", "needs a column or a number at its end"),
        ("(km + 1", "closing bracket"),
        ("km ** 2", "needs a column or a number"),
        ("km * 0,5", "decimals with a point"),
        ("min(km)", "second value"),
        ("sqrt(km)", "'sqrt' is not a function"),
        ("__import__('os').getcwd()", "not a function"),
        ("km" + " + 1" * 200, "The limit is 500"),
        ("(" * 21 + "km" + ")" * 21, "limit of 20 levels"),
        ("km where km > 1 and sped > 1", "no column 'sped'"),
        ("km where -rise > 1", "starts with a column"),
        ("km where " + " and ".join(["km > 1"] * 21), "At most 20"),
    ],
)
def test_a_bad_formula_names_its_cause(recipe, message):
    with pytest.raises(InputError, match=message):
        added(TABLE, recipe)


def test_the_longest_formula_can_be_worked_out():
    terms = limits.FORMULA_CHARACTERS // 2
    assert added(TABLE, "+".join("1" * terms)) == [str(terms)] * 2


def test_a_fault_counts_only_in_a_row_and_direction_that_is_used():
    text = "from,to,km,speed_ab,speed_ba,oneway\na,b,6,2,,yes\nb,c,6,3,6,no\nc,d,6,1,,no"
    with pytest.raises(InputError, match="line 4, cost 'x' for the way back: 'speed_ba' has no"):
        added(text, "km / speed")
    assert added(text, "km / speed", close="to is d") == ["3", "2", "1"]
    assert added(text, "km / speed", skip_bad_rows=True) == ["3", "2", "1"]


def test_reverse_costs_close_and_stand_in_as_they_do_for_a_column():
    text = "from,to,cost,reverse_cost\na,b,4,5\nb,c,2,-1\nc,d,inf,1"
    assert added(text, "cost * 2") == ["8", "4", "10", "2"]
    assert added(text, "cost * 2", undirected=True) == ["8", "4", "10", "4", "2"]


def test_a_formula_reads_the_files_decimal_commas():
    assert added("from;to;km\na;b;1,5\nb;c;1.200", "km * 0.5") == ["0.75", "600"]


def test_a_line_shares_a_formula_among_its_pieces():
    long = {"fare": 3}, [[8, 50], [8.001, 50], [8.004, 50]]
    text = layer("LineString", long, ({"fare": 1}, [[8.001, 50], [8.001, 50.001]]))
    assert sorted(added(text, "fare * 2 + 2")) == ["2", "2", "4", "4", "6", "6"]
    assert added(text, "1 + 1") == ["2"] * 6


def random_formula(rng, depth):
    """Its text, and a function that works it out from a row's fractions."""
    if depth == 0:
        word = rng.choice(["time", "rise", "fare €", "0.1", "3"])
        return word, lambda row: row[word] if word in row else Fraction(word)
    (a, f), (b, g) = (random_formula(rng, rng.randrange(depth)) for _ in range(2))
    return rng.choice(
        [
            (f"({a} + {b})", lambda row: f(row) + g(row)),
            (f"({a}-{b})", lambda row: f(row) - g(row)),
            (f"{a} * {b}", lambda row: f(row) * g(row)),
            (f"{a} / (abs({b}) + 1)", lambda row: f(row) / (abs(g(row)) + 1)),
            (f"min({a}, {b})", lambda row: min(f(row), g(row))),
            (f"max({a}, -{b})", lambda row: max(f(row), -g(row))),
        ]
    )


@pytest.mark.parametrize("seed", range(60))
def test_random_formulas_give_the_costs_and_fronts_of_exact_fractions(seed):
    rng = random.Random(seed)
    formula, value = random_formula(rng, 4)
    lines, there, back = ["from,to,time,reverse_time,rise,fare €"], [], []
    for tail, head in [(0, 1), *(rng.sample(range(5), 2) for _ in range(8))]:
        time, reverse, fare = (rng.randint(0, 90) / 10 for _ in range(3))
        rise, reverse = rng.randint(-50, 50) / 10, rng.choice([reverse, reverse, -1])
        lines.append(f"{tail},{head},{time},{reverse},{rise},{fare}")
        for arcs, ends, own in (
            (there, (tail, head), (time, rise, fare)),
            (back, (head, tail), (reverse, -rise, fare)),
        ):
            row = dict(zip(["time", "rise", "fare €"], map(Fraction, map(str, own)), strict=True))
            if row["time"] >= 0 and not (row["rise"] > 3 and row["time"] > 5):
                cost = abs(value(row)) if row["rise"] > -2 and row["fare €"] < 8 else 0
                arcs.append((*ends, round(row["time"] * 10**9), round(cost * 10**9)))
    graph = read(
        "\n".join(lines),
        costs=["time", "x"],
        add_costs={"x": f"abs({formula}) where rise > -2 and fare € < 8"},
        close="rise > 3 and time > 5",
        roles={"rise": "signed"},
    )
    found = [tuple(map(Fraction, arc.split())) for arc in arc_list(graph)]
    assert [(u, v, a * 10**9, b * 10**9) for u, v, a, b in found] == there + back

    _, _, *costs = zip(*there, *back, strict=True)
    expected = graph.with_costs({"time": costs[0], "x": costs[1]})
    front = brute_force.front(expected, graph.nodes.find("0"), graph.nodes.find("1"))
    solved = tmda.solve(graph, "0", "1").costs
    assert [tuple(round(cost * 10**9) for cost in point) for point in solved] == front


@pytest.mark.parametrize(
    ("options", "arcs"),
    [
        (
            {"add_costs": {"climb": "rise where rise > 0"}},
            ["a b 1 12", "b c 2 0", "c d 3 0", "b a 1 0", "c b 2 3", "d c 3 0"],
        ),
        ({"close": "rise > 2"}, ["b c 2", "c d 3", "b a 1", "d c 3"]),
    ],
)
def test_a_slope_on_two_way_rows_is_an_assumption_until_it_is_signed(options, arcs):
    def doubts(graph):
        return [note for note in graph.assumptions if "same in both directions" in note]

    options["costs"] = ["km"]
    assert not doubts(read(HILLS, **options))
    (doubt,) = doubts(read(HILLS, undirected=True, **options))
    offer = {doubt.offers[0].option: doubt.offers[0].value}
    graph = read(HILLS, undirected=True, **options, **offer)
    assert (arc_list(graph), doubts(graph)) == (arcs, [])

    rows = [line.split(",") for line in HILLS.splitlines()[1:]]
    network = nx.Graph((u, v, {"km": int(km), "rise": int(rise)}) for u, v, km, rise in rows)
    assert doubts(tmda.from_networkx(network, **options))
    assert arc_list(tmda.from_networkx(network, **options, **offer)) == arcs


def test_a_sign_that_does_not_matter_is_not_doubted():
    assert not read(HILLS, costs="km", undirected=True, add_costs={"x": "abs(rise)"}).assumptions


@pytest.mark.parametrize(
    "number", ["1", "1.005", "1.0049", "1.000000000001", "9.995", "12.34567", "7.654321e9000"]
)
def test_a_logarithm_has_24_right_digits(number):
    """Its whole part and first digits are taken away, so that the cost shows the last ones."""
    exact = Context(prec=24).ln(Decimal(number))
    start = exact.quantize(Decimal(1).scaleb(exact.adjusted() - 11), ROUND_FLOOR)
    shift = 23 - exact.adjusted()
    costs = added(f"from,to,n\na,b,{number}", f"(log(n) - {start:f}) * 1e{shift}")
    assert costs == [str(int((exact - start).scaleb(shift)))]
