import random
from decimal import ROUND_HALF_EVEN, Decimal

import pytest

from tests.sample_files import arcs_of, read, routine_notes
from tmda import InputError
from tmda.formats import AmbiguityError, BadRowError


def chain(*costs, separator=",", **options):
    rows = [f'{i}{separator}{i + 1}{separator}"{cost}"' for i, cost in enumerate(costs)]
    return read("\n".join([separator.join(["from", "to", "cost"]), *rows]), **options)


def costs_of(graph):
    return [arc[2] for arc in arcs_of(graph)]


def test_each_objective_takes_the_fewest_places_that_hold_it():
    graph = read("from,to,a,b,c\ns,v,0.1,2.50,12.0\nv,t,0.125,1,3e2\n")
    assert graph.decimals == (3, 1, 0)
    assert graph.costs.tolist() == [[100, 25, 12], [125, 10, 300]]
    assert routine_notes(graph) == ()


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("+5", "5"),
        ("-0.0", "0"),
        (".5", "0.5"),
        ("15E-1", "1.5"),
        ("1,5", "1.5"),
        ("1,234.5", "1234.5"),
        ("1.234,5", "1234.5"),
        ("1,234,567", "1234567"),
        ("1\u202f234,5", "1234.5"),
        ("1'234.5", "1234.5"),
        ("１２．５", "12.5"),
        ("4611686018427387901", "4611686018427387901"),
        ("0.0000000005", "0"),
        ("0.0000000015", "0.000000002"),
        ("0.00000000050000000000000001", "0.000000001"),
        ("17.939999999999998", "17.94"),
    ],
)
def test_spellings(text, value):
    assert costs_of(chain(text)) == [value]


def test_long_decimals_round_half_even_with_a_note():
    rng = random.Random(0)
    texts = [f"{rng.randrange(99)}.{rng.randrange(10**10):010}" for _ in range(500)]
    graph = chain(*texts)
    expected = [Decimal(text).quantize(Decimal("1e-9"), ROUND_HALF_EVEN) for text in texts]
    assert list(map(Decimal, costs_of(graph))) == expected
    assert routine_notes(graph) == ("Rounded 'cost' to 9 decimal places.",)


def test_places_give_way_before_sums_overflow():
    graph = chain(*["3000000000.123456789"] * 4)
    assert costs_of(graph) == ["3000000000.12345679"] * 4
    assert "8 decimal places, so that sums fit" in graph.notes[0]


def test_whole_numbers_that_cannot_be_summed_are_refused():
    with pytest.raises(InputError, match="too large"):
        chain(*["4000000000000000000"] * 2)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "missing"),
        ("-1", "negative"),
        ("−1", "negative"),
        ("-inf", "negative"),
        ("1O", "not a number"),
        ("NaN", "not a number"),
        ("1_000", "not a number"),
        ("10²", "not a number"),
        ("1,23,4", "not a number"),
        ("1e30", "too large"),
    ],
)
def test_a_bad_cost_names_its_place_and_cause(text, cause):
    with pytest.raises(BadRowError, match=f"file, line 3, column 'cost': .*{cause}"):
        chain("1", text)


def test_closed_and_skipped_arcs_keep_the_positions_of_the_others():
    graph = chain("inf", "1", "oops", "∞", "2", skip_bad_rows=True)
    assert graph.positions.tolist() == [1, 4]
    assert "Skipped file, line 4" in graph.notes[0]
    assert "Closed 2 arcs" in graph.notes[1]


@pytest.mark.parametrize(("text", "separator"), [("1,200", ","), ("1.200", ";")])
def test_a_doubtful_thousand_is_asked_about(text, separator):
    with pytest.raises(AmbiguityError, match=r"line 2.*`decimal=`") as caught:
        chain(text, "950", separator=separator)
    assert caught.value.option == "decimal"
    readings = [chain(text, separator=separator, decimal=mark) for mark in caught.value.choices]
    assert {costs_of(graph)[0] for graph in readings} == {"1.2", "1200"}


@pytest.mark.parametrize(
    ("texts", "separator", "values"),
    [
        (["1.200", "950"], ",", ["1.2", "950"]),
        (["1,200", "950"], ";", ["1.2", "950"]),
        (["1,200", "2.5"], ",", ["1200", "2.5"]),
        (["1.200", "2,5"], ";", ["1200", "2.5"]),
        (["1.200", "2.5"], ";", ["1.2", "2.5"]),
    ],
)
def test_other_numbers_settle_a_doubtful_thousand(texts, separator, values):
    assert costs_of(chain(*texts, separator=separator)) == values
