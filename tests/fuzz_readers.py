"""Damage sound files and links at random. Each must give a graph or an InputError.

The tests run a few rounds. For a long run: python -m tests.fuzz_readers SECONDS [FIRST_SEED]
"""

import base64
import contextlib
import gzip
import io
import random
import re
import sys
import time
import zipfile
import zlib
from dataclasses import replace
from functools import cache

import tmda
from tests.sample_files import ROWS, SHORTCUT_CSV, TNTP, layer, workbook, zipped
from tmda.formats import GRAPH_FORMATS, Upload, write_graph
from tmda.formats.link import decode_graph, encode_graph
from tmda.formats.queries import read_queries
from tmda.generate import generate

SPLINTERS = [
    *(bytes([byte]) for byte in b"\n\r\t ,;|\"'#-.0\0\xff{}[]<>&~a"),
    *("inf", "nan", "null", "true", "-1", "1e999", "1,234", "1.234", "²", "٣"),
    *("[]", "{}", "[[]]", "\\ud800", "from", "to", "x", "y", "id"),
    "9" * 30,
    "9" * 5000,
    "p sp 3 1\n",
    "\ufeff",
]
FLAGS = ("add_hops", "undirected", "skip_bad_rows")


@cache
def sound_files():
    graph = generate("small", nodes=4)
    files = {f"graph{end}": write_graph(graph, format) for format, end in GRAPH_FORMATS.items()}
    return files | {
        "graph.co": b"p aux sp co 4\nv 1 0 0\nv 2 -1 1\nv 3 1 2\nv 4 2 0\n",
        "nodes.csv": b"id,x,y\n1,0,0\n2,1.5,1\n",
        "other.gr": files["graph.gr"],
        "german.csv": "Titel;;\n\nVon;Nach;km\nKöln;Bonn;1,5\nBonn;Ulm;1.200\n".encode("cp1252"),
        "edges.txt": b'# from to time\ns "v w" 1.5\nv t 2 # slow\n',
        "edges.edgelist": b"s v {'time': 1, 'cost': [1, 2]}\nv t {'time': 2, 'cost': [3, 4]}\n",
        "wide.csv": SHORTCUT_CSV.encode("utf-16"),
        "packed.csv.gz": gzip.compress(SHORTCUT_CSV.encode(), mtime=0),
        "net.tntp": TNTP.encode(),
        "book.xlsx": workbook({"Arcs": ROWS}),
        "ways.csv": b"u,v,oneway,cost,rcost,x1,y1,x2,y2\n1,2.0,0,1,-1,0,0,1,1\n2,3,1,2,3,1,1,2,2",
        "lines.geojson": layer(
            "LineString", *[({"u": 1, "v": 2, "km": 3}, [[0, 1], [2, 3]])] * 2
        ).encode(),
        "bundle.zip": zipped({"net.tntp": TNTP, "node.tntp": "1 0 0\n2 1 1\n"}),
        "graph.gml": b"graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 km 3 ] ]",
        "graph.gexf": b'<gexf><graph><edges><edge source="a" target="b" weight="2"/>'
        b"</edges></graph></gexf>",
        "records.json": b'[{"p": "a", "q": "b", "km": 1}, {"p": "b", "q": "c", "km": 2}]',
        "saved.csv": write_graph(replace(graph, objectives=("oneway", "id")), "csv"),
        "units.csv": b"from,to,length,time\n,,km,min\ns,a,1,9\na,t,2,8\n",
        "drawn.csv": b'km,wkt\n4,"LINESTRING (0 0, 1 0, 2 0)"\n5,"LINESTRING (1 0, 1 1)"\n',
        "joined.geojson": layer(
            "LineString", ({}, [[0, 1], [2, 3], [4, 4]]), ({}, [[2, 3], [2, 5]])
        ).encode(),
        "pairs.p2p": b"p aux sp p2p 2\nq 1 2\nq 2 3\n",
        "link": encode_graph(graph).encode(),
    }


def damage(rng, data):
    for _ in range(rng.choice([1, 1, 2, 4])):
        pieces = re.split(rb"([\w.]+)", data) if rng.random() < 0.7 else data.splitlines(True)
        pieces = pieces or [b""]
        i = rng.randrange(len(pieces))
        splinter = rng.choice(SPLINTERS)
        splinter = splinter.encode() if isinstance(splinter, str) else splinter
        changes = [b"", splinter, splinter, pieces[i] + splinter, pieces[i] * 2, rng.choice(pieces)]
        pieces[i] = rng.choice(changes)
        data = b"".join(pieces)
    return data[: rng.randrange(len(data) + 1)] if rng.random() < 0.1 else data


def damage_inside_zip(rng, data):
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(result, "w") as new:
        victim = rng.choice([*old.namelist(), *[n for n in old.namelist() if "sheet1" in n] * 9])
        for name in old.namelist():
            new.writestr(name, damage(rng, old.read(name)) if name == victim else old.read(name))
    return result.getvalue()


def damage_inside_link(rng, data):
    content = zlib.decompress(base64.urlsafe_b64decode(data[2:] + b"=="))
    return data[:2] + base64.urlsafe_b64encode(zlib.compress(damage(rng, content)))


def try_one(name, seed):
    """The graph that one damaged copy of the named file gives, or None if it is refused."""
    rng = random.Random(f"{name} {seed}")
    packed = name.endswith((".xlsx", ".zip"))
    inside = damage_inside_zip if packed else damage_inside_link if name == "link" else damage
    file = Upload(name, rng.choice([inside, inside, damage])(rng, sound_files()[name]))
    try:
        if name == "pairs.p2p":
            read_queries(file)
            return None
        if name == "link":
            graph = decode_graph(file.data.decode("latin-1"))
        else:
            beside = name in ("graph.co", "nodes.csv", "other.gr")
            files = [Upload("graph.gr", sound_files()["graph.gr"]), file] if beside else [file]
            graph = tmda.read(*files, **{flag: rng.random() < 0.3 for flag in FLAGS})
    except tmda.InputError:
        return None
    for ends in (graph.tails, graph.heads):
        assert ((ends >= 0) & (ends < len(graph.nodes))).all()
    if len(graph.nodes) < 1000:
        with contextlib.suppress(tmda.InputError):
            write_graph(graph, rng.choice(list(GRAPH_FORMATS)))
    return graph


def main(seconds, seed=0):
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        for name in sound_files():
            try:
                try_one(name, seed)
            except Exception as error:
                print(f"{name}, seed {seed}: {error!r:.200}", flush=True)
        seed += 1
    print(f"Stopped before seed {seed}.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
