import bz2
import gzip
import lzma
import subprocess
import sys
import unicodedata

import pytest

import tmda
from tests.sample_files import ARCS, ROWS, SHORTCUT_CSV, arcs_of, read, routine_notes, workbook
from tmda import InputError
from tmda.formats import AmbiguityError, BadRowError
from tmda.formats.sources import delimited

CSV = SHORTCUT_CSV
BODY = CSV.partition("\n")[2]


def each_line(change, text=CSV):
    return "".join(change(i, line) + "\n" for i, line in enumerate(text.splitlines()))


SAME_GRAPH = {
    "plain": CSV,
    "bom": CSV.encode("utf-8-sig"),
    "utf-16": CSV.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": CSV.encode("utf-16-be"),
    "gzip": gzip.compress(CSV.encode()),
    "bzip2": bz2.compress(CSV.encode()),
    "xz": lzma.compress(CSV.encode()),
    "crlf": CSV.replace("\n", "\r\n"),
    "cr": CSV.replace("\n", "\r"),
    "semicolons": CSV.replace(",", ";"),
    "sep line": "sep=;\n" + CSV.replace(",", ";"),
    "spaces": CSV.replace(",", "   "),
    "stray spaces": CSV.replace(",", " , "),
    "capitals": "FROM,To,TIME,Toll\n" + BODY,
    "quotes": each_line(lambda _, line: '"' + line.replace(",", '", "') + '"'),
    "titles": "Trips from A to B,,,\nExported,2026\n\n" + CSV,
    "title without a header": "Roads 2026\n" + BODY,
    "blank rows": CSV.replace("\n", "\n,,,\n  \n"),
    "trailing separator": CSV.replace("\n", ",\n"),
    "no header": BODY,
    "sizes first": "4 6\n" + BODY.replace(",", " "),
    "unknown names": "here,there,p,q\n" + BODY,
    "header that repeats node names": "s,t,time,toll\n" + BODY,
    "years as names": "from,to,2025,2026\n" + BODY,
    "comments": "# tail head costs\n"
    + BODY.replace(",", " ").replace("10\n", "10 # dear\n# s t\n"),
    "arrows": each_line(lambda _, line: line.replace(",", " -> ", 1).replace(",", " "), BODY),
    "markdown": each_line(lambda i, line: f"|{line.replace(',', '|')}|" + "\n|--:|---|" * (i == 0)),
    "pandas index": each_line(lambda i, line: f"{i - 1 if i else ''},{line}"),
    "id and text": each_line(lambda i, line: f"{i},{line},Elm {i}" if i else f"ID,{line},street"),
    "counter": each_line(lambda i, line: f"{i or 'Zeile'},{line}"),
    "dates": each_line(lambda i, line: f"{line},{'01.02.2026' if i else 'checked'}"),
    "any order": "time,ToNodeId,toll,FromNodeId\n"
    + "".join(f"{a},{v},{b},{u}\n" for u, v, a, b in ARCS),
    "workbook": workbook({"Notes": [["Read me"]], "Arcs": [["Roads"], [], *ROWS]}),
    "networkx": "".join(f"{u} {v} {{'a': {a}, 'b': {b}}}\n" for u, v, a, b in ARCS),
}


@pytest.mark.parametrize("way", SAME_GRAPH)
def test_the_counterexample_however_it_is_saved(way):
    assert arcs_of(read(SAME_GRAPH[way])) == ARCS


@pytest.mark.parametrize(
    ("text", "arcs"),
    [
        ("s,t,2,4", [("s", "t", "2", "4")]),
        ("source,target,2\nsource,a,1", [("source", "target", "2"), ("source", "a", "1")]),
        ("NA,007,1\n7,null,2", [("NA", "007", "1"), ("7", "null", "2")]),
        ("#1,#2,4", [("#1", "#2", "4")]),
        ("p q 1 2\nc a 1 2", [("p", "q", "1", "2"), ("c", "a", "1", "2")]),
        ("Gate 1 A,Gate 2 B,5", [("Gate 1 A", "Gate 2 B", "5")]),
        ('"New York" Boston 3', [("New York", "Boston", "3")]),
        ("a b 1,5 2,5", [("a", "b", "1.5", "2.5")]),
        ("# to from km\na b 4", [("b", "a", "4")]),
        ("id,next,time\n1,2,5\n2,3,7", [("1", "2", "5"), ("2", "3", "7")]),
        ("u,v,key,length\n1,2,0,2.5", [("1", "2", "2.5")]),
        ("from_id,from_name,to_name,to_id,km\n1,A,B,2,4", [("1", "2", "4")]),
        ('from,to,km,note\na,b,1,"two\nlines"', [("a", "b", "1")]),
        ("Source,Target,Type,Weight\na,b,Undirected,1", [("a", "b", "1"), ("b", "a", "1")]),
    ],
)
def test_look_alikes(text, arcs):
    assert arcs_of(read(text)) == arcs


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("s,v,1O\nv,t,2", "line 1, column 'c1': '1O'"),
        ("s,v\nv,t,2\ns,t,4", "line 1, column 'c1'.*missing"),
        ("from,to,km,co2\na,b,1,n/a\nb,c,2,6", "line 2, column 'co2'"),
        ("from,to,km,co2\na,b,1,5 kg\nb,c,2,6 kg", "'5 kg'.*`costs=\"km\"`"),
        ("from,to,km,highway\na,b,1,20\nb,c,2,1O", "line 3, column 'highway'"),
        ("from,to,km,min\na,b,1,5,2", "line 2: found 5 values"),
        ("a b 4 5\nb c 5\nc d 1 1", "line 2: found 3 values"),
        ("from\tto\tkm\tmin\na\tb\t\t2\nb\tc\t3\t4", "line 2, column 'km'.*missing"),
        ('from,to,km,note\na,b,1,"oops\nb,c,2,x\nc,d,3,y', "line 2: a quotation mark"),
        ('from,to,km,note\na,b,1,"two\nlines"\nb,c,-1,x', "line 4"),
        ("from,to,km\na,b,1\nTotal,,1", "line 3, column 'to'"),
        (",A,B,C\nA,0,1,2\nB,1,0,2\nC,1,1,0", "adjacency matrix"),
        ("from,to\na,b", "no costs.*`add_hops=True`"),
        ("from,to,km", "header but no arcs"),
        ("id,x,y\n1,2,3", "only coordinates"),
        ("", "empty"),
        ("<!DOCTYPE html><html>", "web page"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "Excel"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
        (gzip.compress(CSV.encode())[:-9], "cut short"),
        (workbook({"Arcs": ROWS})[:-99], "damaged"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_refusals_name_the_cause(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Köln", "Gießen"]),
        ("cp1250", ["Łódź", "Wrocław"]),
        ("cp1251", ["Москва", "Санкт-Петербург"]),
        ("cp950", ["臺北車站", "高雄國際機場"]),
        pytest.param(
            "cp932",
            ["東京えき", "しんおおさか"],
            marks=pytest.mark.xfail(reason="chardet guesses wrongly from one line", strict=True),
        ),
    ],
)
def test_code_pages_are_guessed_with_a_note(encoding, names):
    graph = read(f"{names[0]};{names[1]};1".encode(encoding))
    assert list(graph.nodes) == names
    assert "`encoding=`" in graph.notes[0]


def test_a_table_too_short_to_show_its_code_page_names_the_option_that_mends_it():
    content = "東京えき;しんおおさか;1".encode("cp932")
    assert "`encoding=`" in read(content).assumptions[0]
    assert list(read(content, encoding="cp932").nodes) == ["東京えき", "しんおおさか"]
    longer = "出発,到着,距離\n東京えき,しんおおさか,1\n".encode("cp932")
    assert list(read(longer).nodes) == ["東京えき", "しんおおさか"]


@pytest.mark.parametrize(
    "content",
    [
        "Köln,a,1\n".encode() + "Köln,d,1".encode("cp1252"),
        "Köln,a,1\nKo\u0308ln,b,1\nFürth,c,1\n".encode() + "Köln,d,1".encode("cp1252"),
        "おおさか\u3000えき;しんおおさか;1".encode("cp932"),
    ],
)
def test_a_code_page_that_cannot_be_told_is_never_passed_over(content):
    try:
        message = read(content).assumptions[0]
    except InputError as error:
        message = str(error)
    assert "`encoding=`" in message


def test_ascii_with_a_control_character_has_no_code_page():
    record = '\x1e{"from": "a", "to": "b", "time": 1, "remark": "' + "long " * 40 + '"}\n'
    assert not [note for note in read(record * 2).notes if "encoding" in note]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("utf-8", "Köln,Łódź"),
        ("utf-32-le", "Köln,Łódź"),
        ("cp1253", "Αθήνα,Θεσσαλονίκη"),
        ("cp1255", "ירושלים,תל אביב"),
        ("cp874", "กรุงเทพมหานคร,เชียงใหม่"),
        ("cp949", "서울특별시,부산광역시"),
        ("gb18030", "北京火车站,上海国际机场"),
    ],
)
def test_each_family_of_encodings_is_known_to_chardet_by_our_name(encoding, names):
    assert list(read(f"from,to,km\n{names},1\n".encode(encoding)).nodes) == names.split(",")


def test_a_given_encoding_wins():
    assert list(read("Щ,b,1".encode("koi8-r"), encoding="koi8-r").nodes) == ["Щ", "b"]
    with pytest.raises(InputError, match="cannot be read as 'klingon'"):
        read(CSV, encoding="klingon")


@pytest.mark.xfail(reason="a file is decoded with one encoding", strict=True)
def test_one_name_stored_in_three_ways_is_one_node():
    apart = unicodedata.normalize("NFD", "Köln")
    graph = read(f"Köln,a,1\n{apart},b,1\nFürth,c,1\n".encode() + "Köln,d,1".encode("cp1252"))
    assert [arc[0] for arc in arcs_of(graph)] == ["Köln", "Köln", "Fürth", "Köln"]


def test_one_name_stored_in_two_ways_is_one_node():
    apart = unicodedata.normalize("NFD", "Köln")
    graph = read(f"Köln,a,1\n{apart},b,1\nFürth,c,1\n")
    assert [arc[0] for arc in arcs_of(graph)] == ["Köln", "Köln", "Fürth"]


def test_what_was_understood_and_dropped_is_said():
    graph = read("Roads\nfrom,to,km,street\nBonn,Ulm,1,B9\nulm,Hof,2,A7", name="roads.csv")
    assert graph.summary == "Read roads.csv as CSV: 4 nodes, 2 arcs, costs 'km'."
    for note, words in zip(
        routine_notes(graph), ["'Roads'", "'ulm' and 'Ulm'", "'street'"], strict=True
    ):
        assert words in note


def test_unclear_ends_are_asked_about():
    text = "p,q,here,there\n1,2,a,b\n3,4,b,c"
    with pytest.raises(AmbiguityError, match="`ends=`") as caught:
        read(text)
    graph = read(text, **{caught.value.option: caught.value.choices[0]})
    assert arcs_of(graph) == [("a", "b", "1", "2"), ("b", "c", "3", "4")]


def test_choosing_costs():
    graph = read(CSV, costs="Toll, time", add_hops=True)
    assert graph.objectives == ("toll", "time", "hops")
    assert graph.costs[1].tolist() == [10, 1, 1]
    with pytest.raises(InputError, match=r"no column 'tol'. Choose from 'time', 'toll'"):
        read(CSV, costs=["tol"])


def test_undirected_arcs_share_a_position_and_loops_are_not_doubled():
    graph = read("a,a,1\na,b,2", undirected=True)
    assert arcs_of(graph) == [("a", "a", "1"), ("a", "b", "2"), ("b", "a", "2")]
    assert graph.positions.tolist() == [0, 1, 1]


def test_skipping_lists_every_faulty_row():
    text = CSV + "s,,1,1\ns,t,1,2,3\ns,t,-1,2\n"
    with pytest.raises(BadRowError, match=r"line 8.*3 faulty rows"):
        read(text)
    graph = read(text, skip_bad_rows=True)
    assert arcs_of(graph) == ARCS
    assert [f"line {line}" in note for line, note in enumerate(routine_notes(graph), 8)] == [
        True
    ] * 3


def test_a_list_of_nodes_gives_coordinates():
    graph = read("name;lat;lon\nt;50,5;7\ns;48;11\n", CSV)
    assert graph.coordinates[graph.nodes.find("t")].tolist() == [7, 50.5]
    assert "no coordinates for 2 nodes" in graph.notes[0]
    with pytest.raises(InputError, match="cannot be combined"):
        read(CSV, CSV)


def test_workbook_sheets_are_asked_about():
    book = workbook({"2025": ROWS[:2], "2026": ROWS, "Nodes": [["id", "x", "y"], ["s", 0, 0]]})
    with pytest.raises(AmbiguityError, match="`sheet=`: '2025' or '2026'"):
        read(book)
    assert arcs_of(read(book, sheet="2026")) == ARCS


def test_workbook_numbers_are_exact_but_its_texts_are_doubted():
    assert arcs_of(read(workbook({"A": [[1.0, "007", 1.234, 0.1 + 0.2, "2,5"]]}))) == [
        ("1", "007", "1.234", "0.3", "2.5")
    ]
    with pytest.raises(AmbiguityError, match=r"10\.000"):
        read(workbook({"A": [["a", "b", 2.5], ["b", "c", "10.000"]]}))


@pytest.mark.parametrize(
    "text",
    [
        *(text for text in SAME_GRAPH.values() if isinstance(text, str)),
        CSV + "# s,t,1,1\n",
        CSV + "\ns,t,1,x\n",
        CSV + 's,"t\nu",1,1\ns,t,1,x\n',
        CSV + "s,t,1\n",
        CSV + "s,t,1,\n,,,\n\n",
        CSV.replace("\n", ",\n") + "s,t,1,2,3\n",
    ],
)
def test_the_reader_for_large_files_agrees_with_the_careful_one(text, monkeypatch):
    careful = read(text, skip_bad_rows=True)
    monkeypatch.setattr(delimited, "_ARROW_BYTES", 0)
    quick = read(text, skip_bad_rows=True)
    assert arcs_of(quick) == arcs_of(careful)
    assert (quick.summary, quick.notes) == (careful.summary, careful.notes)


def test_missing_files_and_folders(tmp_path):
    for path in (tmp_path, tmp_path / "none.csv"):
        with pytest.raises(InputError, match="Cannot read"):
            tmda.read(path)


def test_a_small_file_needs_no_heavy_import(tmp_path):
    (tmp_path / "g.csv").write_text(CSV)
    code = "import sys, tmda; tmda.read(sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code, tmp_path / "g.csv"], text=True)
    assert {"pandas", "pyarrow", "openpyxl", "networkx"}.isdisjoint(loaded.split())
