"""TNTP, the format of the Transportation Networks for Research collection."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tmda.errors import InputError
from tmda.formats.common.files import Upload
from tmda.formats.tables import columns
from tmda.formats.tables.cells import Cells, columns_of
from tmda.formats.tables.node_names import missing_ends, number_nodes
from tmda.formats.tables.positions import Positions, coordinate
from tmda.formats.tables.table import ArcTable, Fault, line_places
from tmda.notes import Note
from tmda.wording import counted, distinct_names, quoted

_USUAL_COLUMNS = "init_node term_node capacity length free_flow_time b power speed toll link_type"
_METADATA = re.compile(r"<([^>]*)>\s*(.*)")
_MOST_COLUMNS = 50
_SAMPLE_LINES = 100
_NODE_HEADER = re.compile(rb"(?i)node\w*\s+x\w*\s+y\w*[\s;]*")
_NODE_LINE = re.compile(rb"\d+(\s+[-+]?[\d.][\d.eE+-]*){2}[\s;]*")


def read_network(file: Upload) -> ArcTable:
    metadata: dict[str, str] = {}
    comments: list[str] = []
    lines: list[int] = []
    texts: list[str] = []
    for line, text in enumerate(file.data.decode().split("\n"), 1):
        content = text.strip()
        if content[:1] == "<" and (tag := _METADATA.match(content)):
            metadata[" ".join(tag[1].upper().split())] = tag[2]
        elif content.startswith("~"):
            if not texts:  # only a comment above the links can be their header
                comments.append(content[1:])
        elif content.strip(";`"):
            lines.append(line)
            texts.append(text)
    if not texts or "TOTAL OD FLOW" in metadata:
        raise InputError(f"{file.name} has no links. Give the network's _net.tntp file.")

    widths = Counter(len(text.partition(";")[0].split()) for text in texts[:_SAMPLE_LINES])
    header = _header(comments, len(texts[0].replace(";", " ").split()))
    # A header may leave out the last columns, as that of the Hessen network does.
    width = min(widths.most_common(1)[0][0], _MOST_COLUMNS)
    header += [f"column {i + 1}" for i in range(len(header), width)]
    place = line_places(file.name, lines)
    misshapen: dict[int, str] = {}

    def cells_in(row: int) -> list[str]:
        if len(cells := _cells(texts[row], len(header))) != len(header):
            found = f"found {counted(len(cells), 'value')} where the file has {len(header)} columns"
            misshapen[row] = f"{place(row)}: {found}. Correct the line"
        return cells

    rows = range(len(texts))
    tails, heads, *others = columns_of(map(cells_in, rows), len(header))
    network = number_nodes(tails, heads)
    nodes = list(map(str, network.nodes))
    nodes += _unlinked_nodes(nodes, _count(file, metadata, "NUMBER OF NODES"))
    first = _count(file, metadata, "FIRST THRU NODE")
    zones = np.array([n.isdecimal() and len(n) < 19 and int(n) < first for n in nodes], bool)
    has_zones = first > 1 and zones.any()
    rule = "a path may start or end at one, but never passes through"
    promised = _count(file, metadata, "NUMBER OF LINKS")
    incomplete = (
        f"{file.name} has {counted(len(rows), 'link')}, but <NUMBER OF LINKS> promises "
        f"{promised:,}. Check that the file is whole, or correct that line."
    )
    return ArcTable(
        file=file.name,
        format="TNTP",
        network=replace(network, nodes=nodes, zones=zones if has_zones else None),
        columns=dict(zip(header[2:], others, strict=True)),
        row_count=len(rows),
        two_way=False,
        costs=[name for name in ("length", "free_flow_time") if name in header[2:]],
        place=place,
        faults=[Fault.of(misshapen), *map(missing_ends, (tails, heads), header, [place] * 2)],
        incomplete=incomplete if promised > len(rows) else "",
        notes=[Note(f"Nodes below {first} are zones: {rule}.")] if has_zones else [],
    )


def is_no_network(file: Upload) -> bool:
    """Whether it is one of the files of trips and flows that lie beside a network."""
    is_named_so = not {"trips", "flow", "flows"}.isdisjoint(columns.words(file.name))
    return (is_named_so and file.suffix == ".tntp") or b"<TOTAL OD FLOW>" in file.data[:1000]


def lists_nodes(file: Upload, lines: Sequence[bytes]) -> bool:
    """Whether a file's first lines are a node file's, whose tabs and spaces follow no rule."""
    headed = bool(_NODE_HEADER.fullmatch(lines[0]))
    named = file.suffix == ".tntp" and "node" in file.name.rpartition("/")[2].lower()
    return (headed or named) and all(map(_NODE_LINE.fullmatch, lines[1:] if headed else lines))


def read_nodes(file: Upload) -> Positions:
    rows = [text.replace(";", " ").split() for text in file.data.decode().split("\n")]
    rows = [cells for cells in rows if len(cells) > 2]
    points = np.array([(coordinate(cells[1]), coordinate(cells[2])) for cells in rows])
    return Positions(file.name, {"node": Cells.of(cells[0] for cells in rows)}, points)


def _header(comments: list[str], width: int) -> list[str]:
    """The column names in the last comment that has them, or else the format's usual ones."""
    for comment in reversed(comments):
        comment = comment.strip().removesuffix(";")
        names = [name.strip() for name in comment.split("\t" if "\t" in comment else None)]
        names = [_usual_name(name) for name in names if name]
        if 2 < len(names) <= _MOST_COLUMNS and columns.named_ends(names[:2]) == (0, 1):
            return distinct_names(names)
    return _USUAL_COLUMNS.split()[: max(width, 5)]


def _usual_name(name: str) -> str:
    """Older files spell out the names, with units: "Free Flow Time (min)"."""
    plain = "_".join(columns.words(name.partition("(")[0]))
    return "free_flow_time" if plain in ("fftt", "fft", "ftime") else plain or name


def _cells(text: str, width: int) -> list[str]:
    text = text.partition(";")[0]
    cells = text.split()
    if len(cells) < width and "\t" in text:
        # Only the tabs show which value is missing.
        tabbed = text.strip(" ").removeprefix("\t").split("\t")
        if len(tabbed) >= width and not "".join(tabbed[width:]).strip():
            return tabbed[:width]
    return cells


def _count(file: Upload, metadata: dict[str, str], tag: str) -> int:
    text = metadata.get(tag, "0").strip()
    if not re.fullmatch(r"-?\d{1,18}", text):
        raise InputError(f"{file.name}: <{tag}> is {quoted(text)}. Make it a whole number.")
    return int(text)


def _unlinked_nodes(linked: list[str], count: int) -> list[str]:
    """Where nodes are numbered 1 to `count`, those that no link touches."""
    if not len(linked) < count < 2 * len(linked) + 100:
        return []
    numbers, used = [str(i) for i in range(1, count + 1)], set(linked)
    return [name for name in numbers if name not in used] if used <= set(numbers) else []
