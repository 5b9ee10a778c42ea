"""Which of several files hold the graph and its coordinates, as in a zip of a project's folder."""

import os
from collections.abc import Sequence
from difflib import SequenceMatcher
from pathlib import Path, PurePosixPath

from tmda.errors import InputError
from tmda.formats.common.errors import AmbiguityError
from tmda.formats.common.files import File, Upload
from tmda.formats.tables import columns
from tmda.formats.tables.positions import Positions, bare_positions
from tmda.formats.tables.table import ArcTable, Table

FileContent = Table | Positions

_NEVER_GRAPHS = columns.word_set(
    ".md .rst .pdf .html .htm .doc .docx .png .jpg .jpeg .gif .svg .py .r .m .ipynb .zip .yml "
    ".yaml .toml .qmd .p2p .qix .sbn .sbx .qpj .qml .lyr"
)
SHAPEFILE_START = b"\x00\x00\x27\x0a"
SHAPEFILE_COMPANIONS = (".shx", ".dbf", ".prj", ".cpg")
_ABOUT = columns.word_set("readme license licence copying changelog citation")
_ARC_WORDS = columns.word_set("edge edges edgelist link links arc arcs net network graph pathways")
_NODE_WORDS = columns.word_set("node nodes vertices stops coordinates")


def may_hold_a_graph(file: Upload) -> bool:
    is_about = _ABOUT.intersection(_words(file.name)) or file.name.lower().endswith(".shp.xml")
    if file.suffix == ".shp":
        return file.data.startswith(SHAPEFILE_START)
    return file.suffix not in (*_NEVER_GRAPHS, *SHAPEFILE_COMPANIONS) and not is_about


def with_companions(files: Sequence[File]) -> Sequence[File]:
    """All that a read of these files uses. A shapefile on disk brings the others of its name."""
    every = [Path(os.path.expanduser(f)) if isinstance(f, str | os.PathLike) else f for f in files]
    for path in [f for f in every if isinstance(f, Path) and f.suffix.lower() == ".shp"]:
        for suffix in SHAPEFILE_COMPANIONS:
            companion = path.with_suffix(suffix.upper() if path.suffix.isupper() else suffix)
            if companion not in every and companion.is_file() and companion.stat().st_size:
                every.append(companion)
    return every


def companions_of(shapefile: Upload, files: Sequence[Upload]) -> dict[str, Upload]:
    """The other files of a shapefile, by their suffix."""
    stem = shapefile.name.rpartition(".")[0].casefold()
    same_name = (file for file in files if file.name.rpartition(".")[0].casefold() == stem)
    return {file.suffix: file for file in same_name if file.suffix in SHAPEFILE_COMPANIONS}


def named_member(names: Sequence[str], wanted: str | None) -> str | None:
    """The member that the user chose, by its whole path or by its own name."""
    matches = [name for name in names if wanted in (name, PurePosixPath(name).name)]
    return matches[0] if len(matches) == 1 else wanted if wanted in matches else None


def choose_members(
    bundle: str, parts: dict[str, FileContent], faults: dict[str, InputError], wanted: str | None
) -> list[str]:
    """The members to read: the graph, and the coordinates that lie beside it."""
    parts = dict(zip(parts, with_bare_positions(list(parts.values())), strict=True))
    merits = {
        name: _merit(name, part) for name, part in parts.items() if not isinstance(part, Positions)
    }
    best = max(merits.values(), default=None)
    graphs = [wanted] if wanted else [name for name, merit in merits.items() if merit == best]
    for name, fault in faults.items():
        # A faulty graph must be reported, and not passed over for a lesser file beside it.
        is_certain, is_likely = best or (False, False)
        is_better = (names_arcs(name) and not is_certain) or not is_likely or _is_graph_file(name)
        if name == wanted or (is_better and not wanted):
            raise fault
    points = [name for name, part in parts.items() if isinstance(part, Positions)]
    if not graphs and not points:
        raise InputError(
            f"{bundle} holds no graph file. Add a table, DIMACS, TNTP, GraphML or JSON file, "
            "or a map layer."
        )
    # DIMACS files of one size may each have one cost of the same arcs.
    dimacs = [p for p in map(parts.get, graphs) if isinstance(p, ArcTable) and p.format == "DIMACS"]
    sizes = {(len(part.network.nodes), part.row_count) for part in dimacs}
    if len(graphs) > 1 and (len(dimacs) < len(graphs) or len(sizes) > 1):
        raise AmbiguityError(f"{bundle}: which file holds the arcs?", "sheet", graphs)
    if graphs:
        # Of several files of coordinates, take the one whose name is most like the graph file's.
        points.sort(key=lambda name: -SequenceMatcher(None, name[-200:], graphs[0][-200:]).ratio())
    return graphs + [name for name in points[:1] if name not in graphs]


def with_bare_positions(parts: list[FileContent]) -> list[FileContent]:
    """Beside a graph, take a table of three columns without a header for its coordinates."""
    if len(parts) < 2 or any(isinstance(part, Positions) for part in parts):
        return parts
    tables = [part for part in parts if isinstance(part, Table)]
    bare = [None if names_arcs(table.file) else bare_positions(table) for table in tables]
    if all(bare):
        bare = [p if p and _NODE_WORDS.intersection(_words(p.file)) else None for p in bare]
    return [points or part for points, part in zip(bare, parts, strict=True)]


def _merit(name: str, part: Table) -> tuple[bool, bool]:
    """How likely a file is to hold the arcs: whether both its name and its content show that, and
    whether at least one of them does."""
    if part.format == "TNTP":
        return True, True  # whatever its name, beside the tables of its folder
    shown = isinstance(part, ArcTable) or part.is_layer or bool(columns.named_ends([*part.texts]))
    return shown and (names_arcs(name) or _is_graph_file(name)), shown or names_arcs(name)


def names_arcs(name: str) -> bool:
    return bool(_ARC_WORDS.intersection(_words(name)[-1:]))


def _is_graph_file(name: str) -> bool:
    return Upload(name, b"").suffix in (".gr", ".graphml")


def _words(path: str) -> list[str]:
    """Those in a file's name, without its folders and endings."""
    return columns.words(PurePosixPath(path).name.partition(".")[0])
