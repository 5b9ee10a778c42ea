"""Each option that a message offers can be given, and mends what it was offered for."""

import inspect
import random
import re
import shlex

import networkx as nx
import pytest
from click.testing import CliRunner

import tmda
from tests.sample_files import layer, read
from tmda import InputError
from tmda.cli import main
from tmda.errors import for_command_line
from tmda.formats import AmbiguityError, BadRowError
from tmda.formats.common.options import Options
from tmda.notes import Offer

SCREEN = 24 * 80
COLUMNS = {
    "time": range(1, 40),
    "noise": range(1, 40),
    "toll": ["1.5", "2", "1,200"],
    "speed": [30, 50, 70],
    "capacity": ["", 400, 900],
    "rise": range(-9, 9),
    "grade": [1, 2, "up"],
    "score": ["", "", 4, 9],
    "length": [*range(1, 9), "inf", "X", ""],
    "flag": [0, 1],
    "status": ["open", "works, until May", ""],
    "oneway": ["yes", "no", "-1", ""],
    "direction": [0, 1],
    "highway": ["primary", "footway"],
    "rtime": range(1, 40),
    "reverse_time": [-1, 3, 7],
    "way": ["one-way", "two-way"],
}


def random_file(rng):
    names = ["time", *rng.sample(list(COLUMNS)[1:], rng.randint(1, 4))]
    rows = [
        (rng.sample(range(1, 7), 2), {name: rng.choice(COLUMNS[name]) for name in names})
        for _ in range(rng.randint(4, 14))
    ]
    kind = rng.choice(["named", "named", "unnamed ends", "no header", "graphml", "layer"])
    if kind == "layer":
        lines = ((values, [[8 + n / 999, 50 + n * n / 999] for n in ends]) for ends, values in rows)
        return layer("LineString", *lines)
    if kind == "graphml":
        edges = [(*ends, {name: str(v) for name, v in values.items()}) for ends, values in rows]
        return "\n".join(nx.generate_graphml(nx.MultiDiGraph(edges)))
    header = {"named": [["from", "to", *names]], "unnamed ends": [["here", "there", *names]]}
    lines = [*header.get(kind, []), *([*ends, *values.values()] for ends, values in rows)]
    return "\n".join("\t".join(map(str, line)) for line in lines)


def messages(text, options):
    """By each message's words, its offers. The second value is the error, if the read fails."""
    try:
        return {note.statement: note.offers for note in read(text, **vars(options)).notes}, None
    except AmbiguityError as error:
        return {error.question: [Offer("", error.option, c) for c in error.choices]}, error
    except InputError as error:
        return {str(error): error.offers if isinstance(error, BadRowError) else ()}, error


@pytest.mark.parametrize("seed", range(150))
def test_every_offer_can_be_taken_and_mends_what_it_was_made_for(seed):
    rng = random.Random(seed)
    text, options = random_file(rng), Options()
    for _ in range(4):
        said, error = messages(text, options)
        assert all(len(words) < SCREEN for words in said)
        offers = [(words, offer) for words, some in said.items() for offer in some]
        for words, offer in offers:
            after, new_error = messages(text, options.taking(offer))
            assert words not in after, (text, options, offer)
            # An offer may lead to a question, or uncover a fault that offers a way on. One that
            # comes with a graph never leads to a dead end.
            has_way_on = new_error is None or any(after.values())
            assert has_way_on or error, (text, options, offer, new_error)
        if not offers:
            break
        options = options.taking(rng.choice(offers)[1])


@pytest.mark.parametrize("seed", range(25))
def test_advice_can_be_pasted_into_python_and_into_a_shell(seed, tmp_path):
    (tmp_path / "g").write_text(text := random_file(random.Random(seed)))
    said, _ = messages(text, Options())
    for offer in (offer for some in said.values() for offer in some if offer.label):
        argument = re.fullmatch(r".* give `(.*)`\.", offer.advice)[1]
        assert eval(f"dict({argument})") == {offer.option: offer.value}
        flags = shlex.split(for_command_line(f"`{argument}`"))
        run = CliRunner().invoke(main, ["export", str(tmp_path / "g"), "-o", "-", *flags])
        after, error = messages(text, Options().taking(offer))
        expected = str(error) if error else read(text, **{offer.option: offer.value}).summary
        assert for_command_line(expected).replace("file", "g") in run.stderr.replace("file", "g")
        assert not set(said) <= set(after)


def test_a_signed_column_is_offered_as_a_cost_where_it_is_positive():
    text = "from,to,km,elevation_gain\na,b,1,12\nb,a,1,-12\nb,c,2,-3\nc,b,2,3"
    (offer,) = read(text).assumptions[0].offers
    assert read(text, **{offer.option: offer.value}).costs[:, 1].tolist() == [12, 0, 0, 3]


def test_a_networkx_graph_is_offered_only_what_its_function_takes():
    values = [(1, 7, 30, -2, "x"), (2, 8, 50, 3, "x"), (3, 9, 50, -4, "y")]
    names = ("time", "noise", "speed", "rise", "kind")
    network = nx.DiGraph((i, i + 1, dict(zip(names, v, strict=True))) for i, v in enumerate(values))
    graph = tmda.from_networkx(network)
    named = set(re.findall(r"`(\w+)=", " ".join(graph.notes)))
    assert named == {"costs", "add_costs", "close"}
    assert named <= set(inspect.signature(tmda.from_networkx).parameters)


def test_a_wide_table_with_many_faults_keeps_each_message_within_a_screen():
    header = ["from", "to", *(f"cost{i}" for i in range(9)), *(f"remark_{i}" for i in range(300))]
    rows = [[i, i + 1, *[1 / 3 if i % 3 else "1O"] * 9, *["ab"[i % 2]] * 300] for i in range(900)]
    graph = read("\n".join(",".join(map(str, row)) for row in [header, *rows]), skip_bad_rows=True)
    assert max(map(len, graph.notes)) < SCREEN
    assert len(graph.notes) < 12
    assert sum(note.startswith("Rounded") for note in graph.notes) == 1
