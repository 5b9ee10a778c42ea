"""GraphML, as OSMnx, NetworkX, igraph, Gephi and yEd save it.

It is read with expat and not with NetworkX, which loses the order of the edges and the line
numbers, and stops at the first value that does not fit its declared type.
"""

import json
from contextlib import suppress
from typing import Any, NoReturn
from xml.parsers import expat

import numpy as np

from tmda import limits
from tmda.errors import InputError
from tmda.formats.common.files import Upload
from tmda.formats.sources.attributes import check_depth, check_version, table_of_attributes
from tmda.formats.tables.cells import check_columns, check_empty_cells
from tmda.formats.tables.positions import coordinate
from tmda.formats.tables.table import ArcTable, line_places
from tmda.wording import quoted

# Entities can expand a few lines into gigabytes, or pull in other files.
NO_DECLARATIONS = "XML entities and other declarations are not allowed. Remove the DOCTYPE"
_BOX = ("x", "y", "width", "height")
_LABEL_TAGS = ("NodeLabel", "EdgeLabel", "Label.Text")


def read_graphml(file: Upload) -> ArcTable:
    content = _Content(file)
    about = content.about
    check_version(file.name, about)
    if "format_version" in about and "objectives" in about:
        with suppress(ValueError, RecursionError):  # as text, they count as none
            about["objectives"] = json.loads(about["objectives"])
    place = line_places(file.name, content.lines)
    nodes, edges, two_way = content.nodes, content.edges, np.array(content.undirected, np.bool_)
    return table_of_attributes(file.name, "GraphML", about, nodes, edges, two_way, place)


class _Content:
    """What a GraphML file holds, with every value as text."""

    def __init__(self, file: Upload) -> None:
        self.about: dict[str, Any] = {}
        self.nodes: dict[Any, dict[str, str]] = {}
        self.edges: list[tuple[str | None, str | None, dict[str, str]]] = []
        self.lines: list[int] = []
        self.undirected: list[bool] = []

        self._file = file.name
        self._names: dict[str, str] = {}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self._drawings: set[str] = set()
        self._graphs = 0
        self._defaulted = 0
        # Each open element's tag, XML attributes, and the values that a <data> in it adds to.
        self._open: list[tuple[str, dict[str, str], dict[str, str]]] = []
        self._text: list[str] = []

        self._parser = parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text.append
        parser.EntityDeclHandler = lambda *_: self._refuse(NO_DECLARATIONS)
        parser.AttlistDeclHandler = lambda *_: self._refuse(NO_DECLARATIONS)
        try:
            parser.Parse(file.data.lstrip(), True)
        except expat.ExpatError as error:
            raise InputError(
                f"{self._file}, line {error.lineno}: this is not valid XML "
                f"({expat.ErrorString(error.code)}). Check that the file is whole."
            ) from None

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "data" and 0 < len(self._open) <= limits.JSON_NESTING:  # by far the commonest
            self._open.append((tag, attributes, {}))
            self._text.clear()
            return
        tag = tag.rpartition(":")[2]
        if not self._open and tag != "graphml":
            self._refuse(f"this is XML with the root {quoted(tag)}. Save the graph as GraphML")
        check_depth(self._file, len(self._open))
        values: dict[str, str] = {}
        if tag == "node":
            if "id" not in attributes:
                self._refuse("the node has no id. Give it one")
            values = self.nodes.setdefault(attributes["id"], self._default_values("node"))
        elif tag == "edge":
            values = self._default_values("edge")
            graph = next((found for tag, found, _ in reversed(self._open) if tag == "graph"), {})
            usually = "false" if graph.get("edgedefault", "").lower() == "undirected" else "true"
            self.undirected.append(attributes.get("directed", usually).lower() in ("false", "0"))
            self.edges.append((attributes.get("source"), attributes.get("target"), values))
            self.lines.append(self._parser.CurrentLineNumber)
        elif tag == "key":
            key = attributes.get("id", "")
            self._names[key] = attributes.get("attr.name") or key
            if "yfiles.type" in attributes:
                self._drawings.add(key)
            check_columns(self._file, len(self._names))
        elif tag == "graph" and len(self._open) == 1:
            values = self.about
            self._graphs += 1
            if self._graphs > 1:
                self._refuse("a second graph starts here. Save each in a file of its own")
        elif tag == "hyperedge":
            self._refuse("a hyperedge cannot be part of a path. Replace it with edges")
        elif tag == "Geometry":  # yEd keeps a node's place and label in its drawing
            x, y, width, height = (coordinate(attributes.get(key, 0)) for key in _BOX)
            self._owner().setdefault("x", str(x + width / 2))
            self._owner().setdefault("y", str(-y - height / 2))  # its y points down
        elif tag == "Label":
            self._add_label(attributes.get("Text", ""))
        elif self._open and self._open[-1][0] in _LABEL_TAGS:
            self._add_label("".join(self._text))  # a label's text comes before its settings
        self._open.append((tag, attributes, values))
        self._text.clear()

    def _owner(self) -> dict[str, str]:
        """The values of the node or edge whose drawing is being read."""
        return next((own for tag, _, own in reversed(self._open) if tag in ("node", "edge")), {})

    def _add_label(self, text: str) -> None:
        if text.strip() and not self._owner().get("label"):
            self._owner()["label"] = text

    def _default_values(self, kind: str) -> dict[str, str]:
        self._defaulted += len(self._defaults[kind])
        check_empty_cells(self._file, self._defaulted)
        return dict(self._defaults[kind])

    def _end(self, _: str) -> None:
        tag, attributes, _values = self._open.pop()
        if tag == "data":
            key = attributes.get("key", "")
            if key not in self._drawings:
                self._open[-1][2][self._names.get(key, key)] = "".join(self._text)
        elif tag in _LABEL_TAGS:
            self._add_label("".join(self._text))
        elif tag == "default" and self._open[-1][0] == "key":
            declared = self._open[-1][1]
            for kind, defaults in self._defaults.items():
                if declared.get("for", "all") in (kind, "all"):
                    defaults[self._names[declared.get("id", "")]] = "".join(self._text)
        self._text.clear()

    def _refuse(self, cause: str) -> NoReturn:
        raise InputError(f"{self._file}, line {self._parser.CurrentLineNumber}: {cause}.")
