"""Two short forms for an upload: one makes a cost, and one closes ways."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from tmda.formats.common.errors import Offer
from tmda.formats.common.options import Role, join_names
from tmda.formats.drafts.column_values import Attribute
from tmda.formats.drafts.conditions import COMPARISONS
from tmda.ui.text import escape_markdown
from tmda.ui.widgets.picker.understood import CONTROLS

_EACH_ARC = "1 for each arc"
# A column with this few values is offered by its values, even if they are numbers.
_FEW_VALUES = 12


def show_condition_forms(
    attributes: Sequence[Attribute],
    options: Mapping[str, Any],
    take: Callable[[Offer], None],
    drop: Callable[[Offer], None],
    key: str,
) -> None:
    """`take` adds a condition to the reading `options`, and `drop` removes one."""
    # The keys change with the conditions, so that each form closes and empties once it is used.
    used = [
        Offer(text, name, text) for name in ("add_costs", "close") for text in options.get(name, ())
    ]
    key = f"{key}-{len(used)}"
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
        for option in ("add_costs", "close"):
            popover = st.popover(CONTROLS[option], key=f"{key}-{option}", on_change="rerun")
            if popover.open:
                with popover, st.container(width=330, gap="xsmall"):
                    _show_form(option, attributes, take, f"{key}-{option}")
        for i, offer in enumerate(used):
            label = f"Closed: {offer.label}" if offer.option == "close" else offer.label
            st.button(
                escape_markdown(label),
                type="tertiary",
                icon=":material/close:",
                help="Remove this",
                wrap=True,
                key=f"{key}-drop-{i}",
                on_click=drop,
                args=[offer],
            )


def _show_form(
    option: str, attributes: Sequence[Attribute], take: Callable[[Offer], None], key: str
) -> None:
    if option == "close":
        text = _ask_for_condition(attributes, "Close the arcs where", key)
    else:
        text = _ask_for_cost(attributes, key)
    st.button(
        "Close these arcs" if option == "close" else "Add this cost",
        type="primary",
        disabled=not text,
        key=f"{key}-add",
        on_click=take,
        args=[Offer(text, option, text)],
    )


def _ask_for_cost(attributes: Sequence[Attribute], key: str) -> str:
    """The cost's recipe as text, or nothing while it is not whole."""
    numeric = [attribute for attribute in attributes if attribute.has_numbers]
    numeric.sort(key=lambda attribute: attribute.role is not Role.COST)
    row = st.container(horizontal=True, gap="xsmall", wrap=False)
    name = row.text_input(
        "Name of the new cost", placeholder="such as busy", key=f"{key}-name", live=True
    )
    source = row.selectbox("Adds up", [*(a.name for a in numeric), _EACH_ARC], key=f"{key}-of")
    condition = _ask_for_condition(attributes, "Only where", key)
    name = " ".join(name.replace("=", " ").split())
    recipe = f"{name}={1 if source == _EACH_ARC else source} where {condition}"
    return recipe if name and condition else ""


def _ask_for_condition(attributes: Sequence[Attribute], label: str, key: str) -> str:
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
        value = st.text_input(
            "Number",
            placeholder="A number",
            label_visibility="collapsed",
            key=f"{key}-number",
            live=True,
        )
    else:
        chosen = st.multiselect(
            "Values",
            list(column.values),
            format_func=lambda v: f"{v} ({column.values[v]:,})" if v in column.values else v,
            placeholder="Choose values",
            accept_new_options=True,  # only the commonest are listed
            label_visibility="collapsed",
            key=f"{key}-values",
        )
        value = join_names(chosen)
    return f"{column.name} {test} {value.strip()}" if value.strip() else ""


def _unlikeliness(attribute: Attribute) -> tuple[bool, bool, int]:
    """Columns that sort the arcs into a few kinds come first, such as the class of a road."""
    is_single = len(attribute.values) < 2
    return (
        attribute.has_numbers or is_single,
        attribute.role is not Role.UNUSED,
        len(attribute.values) not in range(3, 40),
    )
