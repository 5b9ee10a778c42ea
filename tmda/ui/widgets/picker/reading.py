"""Uploaded files, how the visitor wants them read, and what came of that."""

import json
import uuid
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

from tmda.errors import names_argument
from tmda.formats import Preview, Upload
from tmda.formats.common.errors import Offer
from tmda.formats.common.options import END_ROLES, Options, join_names, split_names
from tmda.formats.drafts.bundles import SHAPEFILE_COMPANIONS, may_hold_a_graph
from tmda.graph import Graph
from tmda.ui.widgets.picker import intake
from tmda.ui.widgets.picker.chosen import ChosenGraph, Origin

# The options that are lists of texts. The others are flags or single texts.
_REPEATED = ("add_costs", "close")
_OPTION_TYPES: dict[str, type] = {
    option.name: bool if option.default is False else str for option in fields(Options)
} | dict.fromkeys(_REPEATED, list)


@dataclass(eq=False)
class Reading:
    files: list[Upload]
    # The options of `tmda.read`, each as a flag or as the text that the command line takes.
    options: dict[str, Any] = field(default_factory=dict)
    # The files of the latest upload. They are read alone if they do not go with the earlier ones.
    newest: list[Upload] = field(default_factory=list)
    preview: Preview | None = None
    remark: str = ""
    # Part of the keys of the widgets that show this reading. A new id makes them start afresh.
    id: str = field(default_factory=lambda: uuid.uuid4().hex)

    def with_files(self, newest: list[Upload], awaited: Mapping[str, str]) -> "Reading":
        """If the address `awaited` names one of the files, they are read as it says."""
        # By name, so that a corrected file takes the place of the faulty one.
        files = {file.name: file for file in [*self.files, *newest]}
        is_awaited = set(files) & set(split_names(awaited.get("upload", "")))
        options = _options_in(awaited.get("read", "{}")) if is_awaited else self.options
        return Reading(list(files.values()), dict(options), newest)

    def choose(self, option: str, value: list[str] | str | bool | None) -> None:
        self.options[option], self.preview = value, None
        if option in ("encoding", "sheet"):  # the columns' names change with these
            for stale in ("roles", "costs", "ends", *_REPEATED):
                self.options.pop(stale, None)

    def take(self, offer: Offer) -> None:
        """Follow an offer. Conditions, roles and directions join those that were given before."""
        before, text = self.options.get(offer.option), str(offer.value)
        if offer.option in _REPEATED:
            self.choose(offer.option, [*(before or ()), text])
        elif offer.option in ("roles", "directions"):
            both = split_names(before or "") + split_names(text)
            latest = {assignment.rpartition("=")[0]: assignment for assignment in both}
            self.choose(offer.option, join_names(list(latest.values())))
        else:
            self.choose(offer.option, offer.value)

    def drop(self, offer: Offer) -> None:
        """Remove a condition."""
        self.choose(offer.option, [t for t in self.options[offer.option] if t != offer.value])

    def give_role(self, column: str, role: str) -> None:
        texts = split_names(self.options.get("roles", ""))
        roles = {name: given for name, _, given in (text.rpartition("=") for text in texts)}
        if role in END_ROLES:
            roles = {name: given for name, given in roles.items() if given != role}
        roles[column] = role
        self.choose("roles", join_names([f"{name}={given}" for name, given in roles.items()]))

    def read(self) -> Preview:
        """Raises InputError if the server has no room to read the files now."""
        if self.preview is None:
            self.preview = intake.preview(self.files, self.options)
        graphs = {
            file.name for file in self.newest if may_hold_a_graph(file) and file.suffix != ".tntp"
        }
        # A new graph file may have been left out in favour of an earlier upload.
        is_passed_over = bool(graphs) and graphs <= set(self.preview.left_out)
        if self.newest and (self.preview.error or is_passed_over):
            self.preview = self._read_newest_afresh(self.preview)
        self.newest = []
        return self.preview

    def mentions(self, option: str) -> bool:
        """Whether the reading's notes or its error name the option."""
        if self.preview is None:
            return False
        graph = self.preview.graph
        messages = graph.notes if graph else [str(self.preview.error)]
        return any(names_argument(message, option) for message in messages)

    def chosen(self, graph: Graph) -> ChosenGraph:
        preview = self.read()
        names = [file.name for file in self.files]
        options = {name: value for name, value in self.options.items() if value}
        address = {"upload": join_names(names)} | ({"read": json.dumps(options)} if options else {})
        used = [name for name in names if name not in preview.left_out]
        title = ", ".join(name for name in used if not name.lower().endswith(SHAPEFILE_COMPANIONS))
        upload = ChosenGraph(graph, Origin.UPLOAD, title, address, names, options)
        return replace(upload, uploads=self.files, attributes=preview.attributes)

    def _read_newest_afresh(self, failed: Preview) -> Preview:
        """Try the latest upload alone, and without the earlier options.

        Most often the visitor means a new graph, and has not removed the old one.
        """
        # The files of one shapefile may come one at a time.
        shapefiles = set(map(_shapefile_of, self.newest)) - {None}
        newest = [f for f in self.files if f in self.newest or _shapefile_of(f) in shapefiles]
        if not (failed.columns and failed.error) and len(newest) < len(self.files):
            self.remark = f"Reading the new upload alone. {failed.error or ''}"
            self.files = newest
        elif not self.options:
            return failed
        self.options = {}
        return intake.preview(self.files, self.options)


def _shapefile_of(file: Upload) -> str | None:
    return file.name.rpartition(".")[0] if file.suffix in (".shp", *SHAPEFILE_COMPANIONS) else None


def _options_in(text: str) -> dict[str, Any]:
    """The options in an address, less any that the page could not have written there."""
    try:
        options = dict(json.loads(text))
    except (ValueError, TypeError, RecursionError):
        return {}
    return {
        name: value for name, value in options.items() if type(value) is _OPTION_TYPES.get(name)
    }
