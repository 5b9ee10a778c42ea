"""The dialog's files: uploading some, and telling what they mean beside those that came before."""

import uuid
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import streamlit as st

from tmda.errors import InputError
from tmda.formats import Upload
from tmda.formats.common.options import Options
from tmda.ui.server.memory_share import MEMORY
from tmda.ui.text import escape_markdown, show_error
from tmda.ui.widgets.picker import intake
from tmda.ui.widgets.picker.hand import GraphInHand
from tmda.ui.widgets.picker.reading_form import ReadingForm
from tmda.ui.widgets.picker.selection import Selection, after_upload

_KEY = "picker-upload"
_FORMATS = (
    "A table of arcs (CSV, text, .xlsx or Parquet), a map layer (GeoPackage, shapefile or "
    "GeoJSON), DIMACS, TNTP, GraphML, GML, GEXF or JSON, packed or not. Add a file of nodes for a "
    "map, or one DIMACS file for each cost."
)


@dataclass
class Dialog:
    """What the dialog keeps between runs. The graph in hand keeps its own files and choices."""

    shown: Selection = field(default_factory=Selection)
    # What was shown before the latest upload, and was never accepted.
    set_aside: Selection | None = None
    # Files that have arrived, and are not read yet.
    newest: Sequence[Upload] = ()
    refusal: str = ""
    # A new key empties the uploader, whose files are listed below it once they are taken.
    uploader: str = f"{_KEY}-files"

    def show(self, selection: Selection) -> None:
        """Show other files. Those that had columns or choices are set aside, and not lost."""
        preview = vars(self.shown).get("preview")
        if preview and (preview.columns or self.shown.options.choices()):
            self.set_aside = replace(self.shown)  # without the preview, which holds a graph
        self.shown = selection

    def take_files(self) -> None:
        try:
            self.newest = intake.take_uploads(st.session_state[self.uploader])
        except InputError as error:
            self.refusal = str(error)
        self.uploader = f"{_KEY}-{uuid.uuid4().hex}"

    def earlier(self, hand: GraphInHand) -> list[Selection]:
        """The selections that the visitor may mean to go on with, the latest first."""
        held = hand.upload and Selection.of(hand.upload)
        awaited = Selection.awaited_by(hand.awaited) if hand.awaited else None
        return [selection for selection in (self.set_aside, awaited or held) if selection]


def start_with(selection: Selection) -> None:
    _dialog().show(selection)


def forget_dialog() -> None:
    """Once the graph in hand has a newer reading, the dialog's must not come back."""
    st.session_state.pop(_KEY, None)


def _dialog() -> Dialog:
    return st.session_state.setdefault(_KEY, Dialog())


def choose_upload(hand: GraphInHand) -> bool:
    """Show the uploader and how its files are read. True once their graph is in the hand."""
    dialog = _dialog()
    st.file_uploader(
        "Graph files",
        accept_multiple_files=True,
        max_upload_size=MEMORY.upload_megabytes,
        label_visibility="collapsed",
        key=dialog.uploader,
        on_change=dialog.take_files,
    )
    if dialog.refusal:
        show_error(dialog.refusal)
        dialog.refusal = ""
    files = st.container(horizontal=True, gap="xsmall", vertical_alignment="center")
    try:
        with st.spinner("Reading…", show_time=True):
            if dialog.newest:
                earlier = [dialog.shown] * bool(dialog.shown.files) + dialog.earlier(hand)
                dialog.show(after_upload(dialog.newest, earlier))
                dialog.newest = ()
            preview = dialog.shown.preview if dialog.shown.files else None
    except InputError as error:
        show_error(error)
        st.button("Try again")
        return False
    finally:
        with files:
            _show_files(dialog)
    with files:
        _show_ways_back(dialog, hand)
    if preview is None:
        st.caption(_FORMATS)
        return False

    def choose(options: Options) -> None:
        dialog.shown = replace(dialog.shown, options=options)

    with st.container(gap="xsmall"):
        ReadingForm(preview, lambda: dialog.shown.options, choose, _KEY).show()
    label = "Use this graph"
    if preview.graph and st.button(label, type="primary", width="stretch", key=f"{_KEY}-accept"):
        forget_dialog()
        hand.take(dialog.shown.chosen())
        return True
    return False


def _show_files(dialog: Dialog) -> None:
    def remove(unwanted: Upload) -> None:
        rest = [file for file in dialog.shown.files if file is not unwanted]
        dialog.show(replace(dialog.shown, files=rest) if rest else Selection())

    for i, file in enumerate(dialog.shown.files):
        st.button(
            escape_markdown(file.name),
            icon=":material/close:",
            icon_position="right",
            help="Remove this file",
            key=f"{_KEY}-remove-{i}",
            on_click=remove,
            args=[file],
        )


def _show_ways_back(dialog: Dialog, hand: GraphInHand) -> None:
    """Buttons for what else an upload may have meant, beside the files that came before it."""
    shown = dialog.shown
    others = [s for s in dialog.earlier(hand) if s.files and s.lineage != shown.lineage]
    if not others:
        return
    before, ways = others[0], {}
    if before is dialog.set_aside:
        ways[f"Back to {before.title}"] = before
    if shown.files and shown.preview.may_be_a_part:
        ways[f"Add it to {before.title}"] = before.with_files(shown.files)
    if shown.files and shown.preview.columns and before.options.choices():
        ways[f"Read it as {before.title} was read"] = replace(before, files=shown.files)
    for label, selection in ways.items():
        st.button(
            escape_markdown(label), icon=":material/undo:", on_click=dialog.show, args=[selection]
        )
