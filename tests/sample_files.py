"""The paper's counterexample as files, and helpers for the tests of the readers."""

import io
import json
import zipfile

import openpyxl

import tmda
from tmda.formats import Upload

ARCS = [
    ("s", "v", "1", "1"),
    ("s", "t", "1", "10"),
    ("s", "w", "2", "2"),
    ("v", "t", "2", "4"),
    ("w", "t", "1", "2"),
    ("v", "w", "2", "0"),
]
ROWS = [["from", "to", "time", "toll"], *([u, v, int(a), int(b)] for u, v, a, b in ARCS)]
SHORTCUT_CSV = "".join(",".join(map(str, row)) + "\n" for row in ROWS)
TNTP = """\
<NUMBER OF ZONES> 2
<NUMBER OF NODES> 5
<FIRST THRU NODE> 3
<NUMBER OF LINKS> 4
<END OF METADATA>

~\tinit_node\tterm_node\tcapacity\tlength\tfree_flow_time\ttoll\t;
\t1\t2\t900\t1\t1\t0\t;
\t2\t4\t900\t1\t1\t0\t;
\t1\t3\t900\t2.5\t2\t7\t;
\t3\t4\t900\t2\t2\t0\t;
"""


def read(*contents, name="file", **options):
    """Read files given as text or bytes. By default their names say nothing of the format."""
    files = (Upload(name, c.encode() if isinstance(c, str) else c) for c in contents)
    return tmda.read(*files, **options)


def arcs_of(graph):
    """Each arc as its two names and its costs, all as text."""
    return [
        (graph.name(tail), graph.name(head), *map(graph.cost_text, cost, range(len(cost))))
        for tail, head, cost in zip(graph.tails, graph.heads, graph.costs.tolist(), strict=True)
    ]


def arc_list(graph):
    return [" ".join(arc) for arc in arcs_of(graph)]


def layer(kind, *features):
    """GeoJSON, from each feature's properties and coordinates."""
    features = [
        {"type": "Feature", "properties": values, "geometry": {"type": kind, "coordinates": shape}}
        for values, shape in features
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def zipped(members, stored=False):
    content = io.BytesIO()
    method = zipfile.ZIP_STORED if stored else zipfile.ZIP_DEFLATED
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, method)
    return content.getvalue()


def workbook(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def assumed(graph, title):
    """The assumptions in one of the graph's decisions, such as "Ends"."""
    (decision,) = (decision for decision in graph.decisions if decision.title == title)
    return [note for note in decision.notes if note in graph.assumptions]


def routine_notes(graph):
    return tuple(note for note in graph.notes if note not in graph.assumptions)
