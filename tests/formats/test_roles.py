"""Seeing and overriding the columns' roles: in the preview, in Python and on the command line."""

import networkx as nx
import pytest
from click.testing import CliRunner

from tests.sample_files import arc_list, read
from tmda import InputError
from tmda.cli import main
from tmda.errors import for_app, for_command_line
from tmda.formats import AmbiguityError, BadRowError, Upload, preview
from tmda.formats.common.options import Options

ROADS = "id,from,to,oneway,km,home,lanes\n1,a,b,no,4,5,2\n2,b,c,yes,6,7,1\n"


def shown(text, **options):
    return preview(Upload("roads", text.encode()), options=Options(**options))


def roles(text, **options):
    return [column.role for column in shown(text, **options).columns]


def test_the_preview_shows_rows_and_roles():
    seen = shown(ROADS)
    assert roles(ROADS) == ["unused", "from", "to", "direction", "cost", "cost", "unused"]
    assert (seen.columns[4].name, seen.columns[4].first_rows) == ("km", ["4", "6"])
    assert (seen.row_count, seen.warnings, seen.error) == (2, [], None)
    assert arc_list(seen.graph) == arc_list(read(ROADS))


@pytest.mark.parametrize(
    ("given", "arcs"),
    [
        ({"home": "reverse cost"}, ["a b 4", "b c 6", "b a 5"]),
        ({"oneway": "unused", "home": "unused", "Lanes": "cost"}, ["a b 4 2", "b c 6 1"]),
        ({"to": "from"}, ["b a 4 5", "c b 6 7", "a b 4 5"]),
        ({"id": "from", "oneway": "unused"}, ["1 b 4 5", "2 c 6 7"]),
    ],
)
def test_roles_can_be_overridden(given, arcs):
    assert arc_list(read(ROADS, roles=given)) == arcs
    seen = {column.name.lower(): column.role for column in shown(ROADS, roles=given).columns}
    assert all(seen[name.lower()] == role for name, role in given.items())


@pytest.mark.parametrize(
    ("text", "given", "message"),
    [
        (ROADS, {"kn": "cost"}, "no column 'kn'"),
        (ROADS, {"km": "price"}, "does not know 'price'"),
        (ROADS, ["km"], "takes a dict"),
        ("p sp 2 1\na 1 2 3", {"c1": "direction"}, "cannot have the role 'direction'"),
    ],
)
def test_bad_roles_are_refused(text, given, message):
    with pytest.raises(InputError, match=message):
        read(text, roles=given)


def test_the_preview_shows_the_columns_of_a_file_that_cannot_be_read_yet():
    faulty = ROADS.replace("6", "1O")
    assert isinstance(shown(faulty).error, BadRowError)
    assert roles(faulty) == roles(ROADS)
    numbered = "0 5 6 1\n1 6 7 2\n2 5 7 9"
    assert isinstance(shown(numbered).error, AmbiguityError)
    assert roles(numbered, roles={"column 2": "from"}) == ["unused", "from", "unused", "unused"]
    ends = {"column 2": "from", "column 3": "to"}
    assert roles(numbered, roles=ends) == ["unused", "from", "to", "cost"]
    assert shown("").columns == []


def test_the_preview_of_a_format_with_fixed_ends():
    columns = shown("p sp 2 1\na 1 2 30 0.25").columns
    assert [column.first_rows for column in columns] == [["1"], ["2"], ["30"], ["0.25"]]
    assert [len(column.choices) for column in columns] == [1, 1, 3, 3]
    assert columns[2].choices == ("cost", "signed", "unused")


def test_a_dead_end_that_is_nearly_another_name_gets_a_warning():
    campus = (
        "Hall,Library,1\nLibrary,Gate A,1\nGate B,Hall,1\nRoom 101,Room 102,1\nHall,Room 101,1\n"
    )
    assert shown(campus).warnings == []
    (warning,) = shown(campus + "Hall,Libary,1").warnings
    assert "'Libary' is a dead end, and is spelled nearly like 'Library'" in warning


@pytest.mark.parametrize("seed", range(5))
def test_a_graph_in_parts_gets_a_warning(seed):
    network = nx.gnm_random_graph(80, 45, seed, directed=True)
    network.remove_nodes_from(list(nx.isolates(network)))
    parts = list(nx.weakly_connected_components(network))
    (warning,) = shown("".join(f"{u},{v},1\n" for u, v in network.edges)).warnings
    assert f"into {len(parts)} parts" in warning
    assert f"largest has {max(map(len, parts))} of" in warning


def test_roles_and_directions_on_the_command_line(tmp_path):
    file = tmp_path / "roads.csv"
    file.write_text('from,to,open,"time, min",lanes\na,b,B,4,2\nb,c,X,1,1\n')
    given = ["--role", "open=direction", "--role", "time, min=cost", "--role", "lanes=cost"]
    command = ["export", str(file), "-s", "b", "-t", "a", "-o", str(tmp_path / "o.html"), *given]
    asked = CliRunner().invoke(main, command)
    assert (asked.exit_code, "--direction: " in asked.stderr) == (2, True)
    run = CliRunner().invoke(main, [*command, "--direction", "B=both", "--direction", "X=closed"])
    assert "2 arcs, costs 'time, min', 'lanes'" in run.stderr


@pytest.mark.parametrize(
    ("python", "command_line", "app"),
    [
        ("Then give `costs=`.", "Then give --costs.", "Then use “Cost columns”."),
        ("`add_hops=True` counts", "--add-hops counts", "“Add hops” counts"),
        ('Give `ends="a b,c"`.', 'Give --ends "a b,c".', "Use “Ends”."),
        ("in `budgets=`", "in --budget", "in “Budgets”"),
    ],
)
def test_each_audience_gets_its_own_name_for_an_option(python, command_line, app):
    assert for_command_line(python) == command_line
    assert for_app(python, {"costs": "Cost columns"}) == app
