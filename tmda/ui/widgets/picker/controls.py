"""The picker's widgets: the list of graphs, the dialog that opens another, and the ends."""

from collections.abc import Callable, Mapping
from functools import partial
from urllib.parse import parse_qsl

import streamlit as st

from tmda import samples
from tmda.errors import InputError
from tmda.formats.common.options import split_names
from tmda.generate import GENERATORS
from tmda.maps.places import Snap
from tmda.ui.text import escape_markdown, show_error
from tmda.ui.widgets.picker import chosen as choices
from tmda.ui.widgets.picker.ends import ROLES, EndFinder
from tmda.ui.widgets.picker.hand import GraphInHand
from tmda.ui.widgets.picker.selection import Selection
from tmda.ui.widgets.picker.upload import choose_upload, start_with

# The ways to bring a graph, each with its icon, and the key of the way whose dialog is open.
_WAYS = {"Upload": "upload", "Generate": "casino", "Link": "link"}
_OPEN_WAY = "picker-open-way"
_PLACE_HELP = "A node, or a place as latitude, longitude"
# The generators' default sizes suit benchmarks. A graph of these sizes can be stepped through.
_SMALL_SIZES = {"width": 4, "height": 3, "nodes": 8, "degree": 2, "stages": 4}


def show_picker(
    hand: GraphInHand,
    *,
    key: str,
    small: bool = True,
    folded: bool = False,
    shows_default: bool = True,
    on_pick: Callable[[], None] = lambda: None,
    on_link: Callable[[dict[str, str]], None] = lambda fields: None,
) -> None:
    """A list of the samples and the visitor's graphs, and buttons to upload, generate or link one.

    A `small` picker's generators start at a size that can be drawn. A `folded` one has its three
    buttons in one menu. `on_pick` is called once the hand holds the new graph, and `on_link` with
    all fields of a link. Unless the page `shows_default`, the list is blank until the visitor has
    a graph.
    """
    is_blank = bool(hand.awaited) or (hand.is_default and not shows_default and not hand.own)
    _show_list(hand, key, is_blank, on_pick)
    if hand.chosen.uploads and not is_blank:
        st.button(
            "Change",
            help="See and change how the file is read",
            key=f"{key}-change",
            on_click=lambda: open_reading(Selection.of(hand.chosen)),
        )
    if folded:
        st.menu_button(
            "Open",
            list(_WAYS),
            key=f"{key}-open",
            on_click=lambda: _open(st.session_state[f"{key}-open"]),
        )
    else:
        for way, icon in _WAYS.items():
            st.button(
                way, icon=f":material/{icon}:", key=f"{key}-{way}", on_click=_open, args=[way]
            )
    # Kept in the session, so that a run that the visitor did not cause leaves the dialog open.
    if open_way := st.session_state.get(_OPEN_WAY):
        dialogs: dict[str, tuple[str, int, Callable[[GraphInHand], bool]]] = {
            "Upload": ("Upload a graph", 1100, choose_upload),
            "Change": ("How the file is read", 1100, choose_upload),
            "Generate": ("Generate a graph", 480, partial(_take_generated, small=small)),
            "Link": ("Open a link", 480, partial(_take_linked, on_link=on_link)),
        }
        title, width, panel = dialogs[open_way]
        st.dialog(title, width=width, on_dismiss=_close)(_show_panel)(panel, hand, on_pick)


def show_ends(hand: GraphInHand, on_change: Callable[[], None] = lambda: None) -> None:
    """Fields for the source and the target, with the node for a place, or what is wrong."""
    ends, graph = hand.ends, hand.chosen.graph

    def changed() -> None:
        hand.is_default = False
        on_change()

    for role, column, example in zip(
        ROLES,
        st.container(key="picker-ends").columns(2, gap="xsmall"),
        (0, len(graph.nodes) - 1),
        strict=True,
    ):
        hint = f"such as {graph.name(example)}" if graph.nodes else None
        column.text_input(
            role.capitalize(),
            ends.texts[role].value,
            placeholder="latitude, longitude" if graph.geography.is_on_globe else hint,
            help=_PLACE_HELP if graph.geography.is_on_globe else None,
            autocomplete="off",
            **ends.texts[role].bound(changed),
        )
    for role in ROLES:
        show_found_end(ends.finder, role, ends.texts[role].value, role.capitalize())


def show_found_end(finder: EndFinder, role: str, text: str, title: str) -> None:
    """Which node was taken for a place, or what is wrong with the text of the field `title`."""
    found = finder.look_up(role, text)
    if isinstance(found, InputError):
        show_error(f"{title}: {found}")
    elif isinstance(found, Snap):
        name = finder.graph.name(found.node)
        st.caption(escape_markdown(found.sentence(role, name, "that place")))


def show_missing_upload(hand: GraphInHand) -> None:
    """For a page to show in place of the graph, while `hand.awaited`."""
    files = escape_markdown(" and ".join(split_names(hand.awaited["upload"][:300])))
    source, target = (escape_markdown(hand.awaited.get(role, "")[:100]) for role in ROLES)
    query = f"The query from **{source}** to **{target}**" if source and target else "The query"
    st.info(
        f"An address cannot hold an uploaded file, so **{files}** has to be chosen again. "
        f"{query} is kept.",
        icon=":material/upload_file:",
    )
    st.button("Choose the file again", type="primary", on_click=_open, args=["Upload"])


def _show_list(hand: GraphInHand, key: str, is_blank: bool, on_pick: Callable[[], None]) -> None:
    held = (None if is_blank else hand.chosen, hand.upload, hand.own)
    theirs = {c.id: c for c in held if c and c.origin is not choices.Origin.SAMPLE}
    titles = {option: chosen.name for option, chosen in theirs.items()}
    for name in [*samples.names(), samples.HELSINKI]:
        title = samples.load(name).title
        # A list tells its options apart by their text.
        titles[name] = f"{title} (sample)" if title in titles.values() else title
    current = None if is_blank else hand.chosen.named_by.get("sample", hand.chosen.id)
    key = f"{key}-graph-{hand.chosen.id}-{current}"

    def pick() -> None:
        if option := st.session_state[key]:
            hand.take(theirs.get(option) or choices.sample(option))
            on_pick()

    st.selectbox(
        "Graph",
        list(titles),
        list(titles).index(current) if current else None,
        format_func=titles.__getitem__,
        placeholder="Choose a graph",
        label_visibility="collapsed",
        width=230,
        key=key,
        on_change=pick,
    )


def open_reading(selection: Selection) -> None:
    start_with(selection)
    st.session_state[_OPEN_WAY] = "Change"


def _open(way: str) -> None:
    if way == "Upload":
        start_with(Selection())
    st.session_state[_OPEN_WAY] = way


def _close() -> None:
    st.session_state.pop(_OPEN_WAY, None)


def _show_panel(
    panel: Callable[[GraphInHand], bool], hand: GraphInHand, on_pick: Callable[[], None]
) -> None:
    """A panel returns True once it has put a graph in the hand."""
    try:
        if panel(hand):
            _close()
            on_pick()
            st.rerun()
    except InputError as error:
        show_error(error)


def _take_generated(hand: GraphInHand, small: bool) -> bool:
    before = hand.chosen.named_by
    kind = st.selectbox(
        "Kind of graph",
        list(GENERATORS),
        list(GENERATORS).index(before.get("generate", "small" if small else "grid")),
        format_func=lambda kind: GENERATORS[kind].title,
    )
    st.caption(GENERATORS[kind].description)
    usual: Mapping[str, str | int] = _SMALL_SIZES if small else {}
    if before.get("generate") == kind:
        usual = before
    with st.form("picker-generator", border=False):
        columns = st.columns(2)
        settings = {
            parameter.name: columns[i % 2].number_input(
                parameter.name.capitalize(),
                parameter.minimum,
                parameter.maximum,
                int(usual.get(parameter.name, parameter.default)),
                key=f"picker-{kind}-{parameter.name}",
            )
            for i, parameter in enumerate(GENERATORS[kind].parameters)
        }
        submitted = st.form_submit_button("Generate the graph", type="primary")
    if submitted:
        with st.spinner("Generating…"):
            hand.take(choices.generated(kind, settings))
    return submitted


def _take_linked(hand: GraphInHand, on_link: Callable[[dict[str, str]], None]) -> bool:
    with st.form("picker-link", border=False):
        link = st.text_input("A link that was shared from this app, on any server")
        submitted = st.form_submit_button("Open the link", type="primary")
    if submitted:
        fields = dict(parse_qsl(link.strip().partition("#")[0].rpartition("?")[2]))
        hand.open(fields)
        on_link(fields)
    return submitted
