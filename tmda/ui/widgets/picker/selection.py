"""Uploaded files with the visitor's choices for reading them, and what a further upload means."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from tmda.formats import Preview, Upload
from tmda.formats.common.errors import MissingPartError
from tmda.formats.common.options import Options, join_names
from tmda.formats.sources.bundles import SHAPEFILE_COMPANIONS
from tmda.formats.tables import columns
from tmda.ui.widgets.picker import intake
from tmda.ui.widgets.picker.chosen import ChosenGraph, Origin

# What a browser, Windows or macOS adds to the name of a file's copy.
_COPY = re.compile(r"( ?\(\d+\)|( -)? copy( \d+)?)+(?=\.|$)")


@dataclass(frozen=True, eq=False)
class Selection:
    files: Sequence[Upload] = ()
    options: Options = field(default_factory=Options)
    # The same for every version of the files and every way to read them.
    lineage: object = field(default_factory=object)

    @staticmethod
    def of(chosen: ChosenGraph) -> "Selection":
        return Selection(chosen.uploads, Options(**chosen.read_options), chosen.lineage)

    @staticmethod
    def awaited_by(address: Mapping[str, str]) -> "Selection":
        """No files yet, and the choices that the address has for them."""
        try:
            return Selection((), Options.from_texts(dict(json.loads(address.get("read", "{}")))))
        except (ValueError, TypeError, RecursionError):
            return Selection()

    @cached_property
    def preview(self) -> Preview:
        """Raises InputError if the server has no room to read the files now."""
        return intake.preview(self.files, self.options)

    @property
    def title(self) -> str:
        names = [file.name for file in self.files if file.suffix not in SHAPEFILE_COMPANIONS]
        return ", ".join(names or [file.name for file in self.files])

    def with_files(self, newest: Sequence[Upload]) -> "Selection":
        """A file takes the place of its earlier version."""
        files = {_plain_name(file): file for file in (*self.files, *newest)}
        return replace(self, files=list(files.values()))

    def chosen(self) -> ChosenGraph:
        preview, options = self.preview, self.options.as_texts()
        assert preview.graph is not None
        names = [file.name for file in self.files]
        address = {"upload": join_names(names)} | ({"read": json.dumps(options)} if options else {})
        used = Selection([file for file in self.files if file.name not in preview.left_out])
        upload = ChosenGraph(preview.graph, Origin.UPLOAD, used.title, address, names, options)
        return replace(
            upload, uploads=self.files, attributes=preview.attributes, lineage=self.lineage
        )


def after_upload(newest: Sequence[Upload], earlier: Sequence[Selection]) -> Selection:
    """What the `newest` files mean after the `earlier` selections, of which the latest is first.

    They are a new version of one of those, or a missing part of the latest, or else a new graph.
    """
    names = set(map(_plain_name, newest))
    for before in earlier:
        is_awaited = not before.files
        if is_awaited or names.intersection(map(_plain_name, before.files)):
            return before.with_files(newest)

    # roads-2.csv and roads.xlsx are read as roads.csv was.
    relative = next((before for before in earlier if _are_related(before.files, newest)), None)
    alone = replace(relative or Selection(), files=newest)
    if not earlier:
        return alone
    latest = earlier[0]
    # A selection that was never shown is that of the graph in hand, and so is whole.
    lacked_a_part = "preview" in vars(latest) and _lacks_a_part(latest)
    if _lacks_a_part(alone) or (lacked_a_part and alone.preview.columns):
        joined = latest.with_files(newest)
        is_usable = joined.preview.columns or _lacks_a_part(joined)
        if is_usable and not {file.name for file in newest} <= set(joined.preview.left_out):
            return joined
    return alone


def _lacks_a_part(selection: Selection) -> bool:
    return isinstance(selection.preview.error, MissingPartError) or _lists_nodes(selection.preview)


def _lists_nodes(preview: Preview) -> bool:
    """By itself, a table of nodes with more columns than x and y is tried as a table of arcs."""
    names = [column.name for column in preview.columns]
    falls_apart = not preview.graph or len(preview.graph.nodes) > preview.row_count + 1
    return falls_apart and bool(columns.coordinate_columns(names)) and not columns.named_ends(names)


def _plain_name(file: Upload) -> str:
    return _COPY.sub("", file.name[:300].casefold())


def _are_related(files: Sequence[Upload], others: Sequence[Upload]) -> bool:
    """Whether one of the names, without its ending, is another with a word or a number added."""
    stems, other_stems = ({_plain_name(f).partition(".")[0] for f in s} for s in (files, others))
    pairs = (sorted((stem, other), key=len) for stem in stems for other in other_stems)
    return any(
        long.startswith(short) and not long[len(short) :][:1].isalpha() for short, long in pairs
    )
