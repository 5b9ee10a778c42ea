"""Two short forms for an upload: one makes a cost, and one closes ways."""

from collections.abc import Callable, Sequence

import streamlit as st

from tmda.formats.common.options import Options, Role, join_names
from tmda.formats.decisions.conditions import COMPARISONS
from tmda.formats.previews import Column
from tmda.notes import Offer
from tmda.ui.text import escape_markdown
from tmda.ui.widgets.picker.understood import CONTROLS, Take

_CHOICES = {
    "add_costs": "{}",
    "close": "Closed: {}",
    "costs": "Costs: {}",
    "ends": "Ends: {}",
    "roles": "{}",
    "directions": "Direction: {}",
    "skip_bad_rows": "Bad rows are skipped",
}
_EACH_ARC, _FORMULA = "1 for each arc", "A formula…"
# A column with this few values is offered by its values, even if they are numbers.
_FEW_VALUES = 12
# What a form says at the moment of the call. A click can arrive together with the last keys.
Answer = Callable[[], str]


def show_condition_form(
    option: str,
    attributes: Sequence[Column],
    options: Options,
    take: Take,
    key: str,
    show_problem: Callable[[], None] = lambda: None,
) -> None:
    """A button that opens the form for "add_costs" or for "close".

    An open form calls `show_problem`, since it covers what stands below its button.
    """
    # The key changes with the conditions, so that the form closes and empties once it is used.
    key = f"{key}-{option}-{len(getattr(options, option))}"
    popover = st.popover(CONTROLS[option], key=key, on_change="rerun")
    if not popover.open:
        return

    def submit() -> None:
        if text := answer():
            take(Offer(text, option, text))

    with popover, st.container(width=330, gap="xsmall"):
        if option == "close":
            answer = _ask_for_condition(attributes, "Close the arcs where", key)
        else:
            answer = _ask_for_cost(attributes, key)
        with st.container():  # so that the button keeps its place among the elements
            show_problem()
        label = "Close these arcs" if option == "close" else "Add this cost"
        st.button(label, type="primary", disabled=not answer(), key=f"{key}-add", on_click=submit)


def show_choices(
    options: Options,
    drop: Callable[[str, str | bool], None],
    key: str,
    shown: Sequence[str] = tuple(_CHOICES),
) -> None:
    """A button for each choice that has no control of its own, to undo that choice."""
    for i, (option, value) in enumerate(options.choices()):
        if option in shown:
            st.button(
                escape_markdown(_CHOICES[option].format(value)),
                type="tertiary",
                icon=":material/close:",
                help="Undo this choice",
                wrap=True,
                key=f"{key}-drop-{i}",
                on_click=drop,
                args=[option, value],
            )


def _ask_for_cost(attributes: Sequence[Column], key: str) -> Answer:
    """The cost's recipe as text, or nothing while it is not whole."""
    numeric = [attribute for attribute in attributes if attribute.has_numbers]
    numeric.sort(key=lambda attribute: attribute.role is not Role.COST)
    names = [attribute.name for attribute in numeric]
    row = st.container(horizontal=True, gap="xsmall", wrap=False)
    row.text_input("Name of the new cost", placeholder="such as busy", key=f"{key}-name", live=True)
    source = row.selectbox("Adds up", [*names, _EACH_ARC, _FORMULA], key=f"{key}-of")
    if source == _FORMULA:
        st.text_input(
            "Formula",
            placeholder="such as length / speed * 0.06",
            help="Use numbers, `+ - * /`, brackets, `min`, `max`, `abs`, `log` and these columns: "
            f"{escape_markdown(', '.join(names))}. It may end as in `where highway is primary`.",
            key=f"{key}-formula",
            live=True,
        )
    else:
        condition = _ask_for_condition(attributes, "Only where (optional)", key)

    def recipe() -> str:
        name = " ".join(st.session_state[f"{key}-name"].replace("=", " ").split())
        if source == _FORMULA:
            text = st.session_state[f"{key}-formula"].strip()
        else:
            text = "1" if source == _EACH_ARC else source
            text += f" where {condition()}" if condition() else ""
        return f"{name}={text}" if name and text else ""

    return recipe


def _ask_for_condition(attributes: Sequence[Column], label: str, key: str) -> Answer:
    """The condition as text, or nothing while it is not whole."""
    by_name = {attribute.name: attribute for attribute in sorted(attributes, key=_unlikeliness)}
    # Side by side, so that the form's button stays in sight on a laptop.
    row = st.container(horizontal=True, gap="xsmall", wrap=False, vertical_alignment="bottom")
    column = by_name[row.selectbox(label, list(by_name), key=f"{key}-column")]
    tests = ["is", "is not"] if column.values else []
    if column.has_numbers:
        is_few = 0 < len(column.values) <= _FEW_VALUES
        tests = [*tests, *COMPARISONS] if is_few else [*reversed(COMPARISONS), *tests]
    key = f"{key}-{list(by_name).index(column.name)}"
    test = row.selectbox("Test", tests, label_visibility="collapsed", width=100, key=f"{key}-test")
    if test in COMPARISONS:
        st.text_input(
            "Number",
            placeholder="A number",
            label_visibility="collapsed",
            key=f"{key}-number",
            live=True,
        )
    else:
        st.multiselect(
            "Values",
            list(column.values),
            format_func=lambda v: (
                f"{v or 'empty'} ({column.values[v]:,})" if v in column.values else v
            ),
            placeholder="Choose values",
            accept_new_options=True,  # only the commonest are listed
            label_visibility="collapsed",
            key=f"{key}-values",
        )

    def condition() -> str:
        if test in COMPARISONS:
            value = st.session_state[f"{key}-number"].strip()
        else:
            value = join_names(st.session_state[f"{key}-values"])
        return f"{column.name} {test} {value}" if value else ""

    return condition


def _unlikeliness(attribute: Column) -> tuple[bool, bool, int]:
    """Columns that sort the arcs into a few kinds come first, such as the class of a road."""
    is_single = len(attribute.values) < 2
    return (
        attribute.has_numbers or is_single,
        attribute.role is not Role.UNUSED,
        len(attribute.values) not in range(3, 40),
    )
