"""Files made to exhaust time or memory, and files damaged at random."""

import base64
import gzip
import io
import tracemalloc
import zipfile
import zlib
from pathlib import Path

import pytest

from tests.fuzz_readers import sound_files, try_one
from tests.sample_files import ROWS, read, workbook
from tmda import InputError, limits
from tmda.formats.link import decode_graph

MB = 2**20
ENTITIES = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(10))
DOCTYPE = f'<!DOCTYPE graphml [<!ENTITY e0 "ha">{ENTITIES}]>'


def workbook_with_sheet(blocks):
    result = io.BytesIO()
    sound = zipfile.ZipFile(io.BytesIO(workbook({"Arcs": ROWS})))
    with zipfile.ZipFile(result, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in sound.namelist():
            with archive.open(name, "w") as part:
                part.writelines(blocks if name.endswith("sheet1.xml") else [sound.read(name)])
    return result.getvalue()


HOSTILE = {
    "10^11 nodes": (lambda: "p sp 100000000000 1\na 1 2 3\n", "line 1: .* nodes. The limit"),
    "10^11 arcs": (lambda: "p sp 2 100000000000\na 1 2 3\n", "line 1: .* arcs. The limit"),
    "objectives": (lambda: "p sp 2 1\na 1 2" + " 1" * 99, "objectives. The limit"),
    "columns": (lambda: "a,b" + ",1" * 9999, "columns. The limit"),
    "gzip": (lambda: gzip.compress(b"a,b,1\n" * MB) * 1000, "times its size"),
    "xlsx": (lambda: workbook_with_sheet([b" " * MB] * 60), "times its size"),
    "entities": (lambda: f"{DOCTYPE}<graphml>&e10;</graphml>", "entities"),
    "xlsx entities": (lambda: workbook_with_sheet([f"{DOCTYPE}<a>&e10;</a>".encode()]), "damaged"),
    "deep json": (lambda: '{"edges": ' + "[" * 100_000, "nested deeper than 64"),
    "deep xml": (lambda: "<graphml>" + "<a>" * 100_000, "nesting"),
    "long number": (lambda: '{"edges": [{"w": ' + "9" * 100_000 + "}]}", "overlong number"),
    "exponent": (lambda: "from,to,cost\na,b,1e999999999", "not a number"),
}


@pytest.mark.parametrize("name", HOSTILE)
def test_a_refusal_is_clear_and_takes_little_memory(name):
    make, message = HOSTILE[name]
    content = make()
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=message):
            read(content)
        assert tracemalloc.get_traced_memory()[1] < 100 * MB
    finally:
        tracemalloc.stop()


def test_brackets_in_names_are_not_nesting():
    graph = read('{"edges": [{"source": "\\"' + "[" * 99 + '", "target": "b", "w": 1}]}')
    assert graph.name(0) == '"' + "[" * 99


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("UPLOAD_MB", "a,b,1"),
        ("UNPACKED_MB", gzip.compress(b"a,b,1")),
        ("EMPTY_CELLS", "from,to,cost,note\na,b,1"),
        ("EMPTY_CELLS", '[{"source": 1, "target": 2, "p": 1}, {"source": 1, "target": 2}]'),
        ("NODES", "a,b,1"),
        ("ARCS", "a,b,1"),
    ],
)
def test_each_limit_is_enforced(limit, content, monkeypatch):
    monkeypatch.setattr(limits, limit, 0)
    with pytest.raises(InputError, match="limit"):
        read(content)


def test_a_link_that_unpacks_to_megabytes():
    packed = zlib.compress(b"[" + b" " * 4 * MB + b"]", 9)
    with pytest.raises(InputError, match="damaged"):
        decode_graph("1." + base64.urlsafe_b64encode(packed).decode())


@pytest.mark.parametrize("name", sound_files())
def test_damage_gives_a_graph_or_a_clear_error(name):
    graphs = [try_one(name, seed) for seed in range(100)]
    # Both outcomes occur, so the damage neither misses nor wrecks everything.
    assert None in graphs
    assert name == "pairs.p2p" or any(graphs)


def test_the_docs_state_every_limit():
    page = (Path(__file__).parents[2] / "docs" / "limits.md").read_text("utf-8")
    for name, value in vars(limits).items():
        assert not name.isupper() or f"| `{name}` | {value:,} |" in page, name
