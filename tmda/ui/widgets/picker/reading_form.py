"""How an upload is read: its first rows, and the four decisions with the controls for each."""

import html
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import streamlit as st

from tmda.errors import InputError, names_argument
from tmda.formats import AmbiguityError, BadRowError, Preview
from tmda.formats.common.errors import UnfitChoiceError
from tmda.formats.common.options import (
    DECIMAL_MARKS,
    WAYS,
    Options,
    Role,
    join_assignments,
    role_offer,
)
from tmda.formats.previews import Column
from tmda.formats.tables import columns
from tmda.notes import Offer
from tmda.ui.text import escape_markdown
from tmda.ui.widgets.picker.conditions import show_choices, show_condition_form
from tmda.ui.widgets.picker.understood import CONTROLS, show_notes, show_offers, worded
from tmda.wording import counted

_COLUMNS_PER_PAGE = 24
_LONGEST_CELL = 60
_MOST_MEANINGS = 8
_CODE_PAGES = ["utf-8", "cp1250", "cp1251", "cp1252", "cp932", "gb18030"]


@dataclass(frozen=True)
class ReadingForm:
    preview: Preview
    # The options as they are now. Two quick clicks can call back before the form is shown anew.
    options: Callable[[], Options]
    choose: Callable[[Options], None]
    key: str

    def take(self, offer: Offer) -> None:
        self.choose(self.options().taking(offer))

    def drop(self, option: str, value: str | bool) -> None:
        self.choose(self.options().without(option, value))

    def show(self) -> None:
        preview, graph = self.preview, self.preview.graph
        # In a container of its own, so that the columns keep their place and their focus.
        with st.container():
            if preview.error:
                self._show_problem(preview.error)
        if preview.columns:
            self._show_columns()
            self._show_decisions()
        show_notes([*(graph.other_notes if graph else ()), *preview.warnings], self.take, self.key)
        with st.container(horizontal=True, gap="xsmall", vertical_alignment="bottom"):
            self._show_rare_options()
            show_choices(self.options(), self.drop, self.key)
        if graph:
            st.caption(worded(graph.summary))

    def _show_problem(self, error: InputError) -> None:
        key = f"{self.key}-problem"
        if isinstance(error, AmbiguityError):
            st.info(worded(error.question), icon=":material/help:")
            show_offers([Offer(text, error.option, text) for text in error.choices], self.take, key)
        elif isinstance(error, UnfitChoiceError):
            option, value = error.choice
            what = value or self.options().as_texts()[option]
            message = f"Your choice “{what}” does not fit. {error}"
            st.error(worded(message), icon=":material/error:")
            st.button("Go on without that choice", key=key, on_click=self.drop, args=error.choice)
        else:
            st.error(worded(error), icon=":material/error:")
            show_offers(error.offers if isinstance(error, BadRowError) else (), self.take, key)

    def _bound(self, name: str, value: object, offer: Callable[[Any], Offer]) -> dict[str, Any]:
        """For a widget that shows `value`, since any other choice may have changed that."""
        key = f"{self.key}-{name}"
        st.session_state[key] = value
        return {"key": key, "on_change": lambda: self.take(offer(st.session_state[key]))}

    def _bound_option(self, option: str) -> dict[str, Any]:
        return self._bound(option, getattr(self.options(), option), lambda v: Offer("", option, v))

    def _show_columns(self) -> None:
        every = self.preview.columns
        size = f"{counted(len(every), 'column')} · {counted(self.preview.row_count, 'row')}"
        st.markdown(f"**{CONTROLS['roles']}** · {size}")
        pages = (len(every) - 1) // _COLUMNS_PER_PAGE + 1
        page = st.pagination(pages, key=f"{self.key}-page-{pages}") if pages > 1 else 1
        first = (page - 1) * _COLUMNS_PER_PAGE
        table = st.container(horizontal=True, wrap=False, gap="xsmall", key="picker-columns")
        for i, column in enumerate(every[first : first + _COLUMNS_PER_PAGE], first):
            with table.container(width=124, gap="xxsmall"):
                self._show_column(column, i)

    def _show_column(self, column: Column, number: int) -> None:
        st.selectbox(
            f"Role of {escape_markdown(column.name)}",
            column.choices,
            disabled=len(column.choices) == 1,
            label_visibility="collapsed",
            filter_mode=None,
            **self._bound(
                f"role-{number}", str(column.role), lambda r: role_offer("", column.name, r)
            ),
        )
        name, *cells = (html.escape(t[:_LONGEST_CELL]) for t in (column.name, *column.first_rows))
        st.html(
            f'<div class="tmda-column" data-role="{column.role}"><b title="{name}">{name}</b>'
            + "".join(f"<span>{cell}</span>" for cell in cells)
            + "</div>"
        )

    def _show_decisions(self) -> None:
        """The controls are there even while a fault or a question holds the decisions up."""
        graph = self.preview.graph
        decisions = {decision.title: decision for decision in graph.decisions} if graph else {}
        controls: dict[str, Callable[[], None]] = {
            "Ends": lambda: None,
            "Directions": self._show_directions,
            "Closed": lambda: self._show_form("close"),
            "Minimise": self._show_costs,
        }
        for title, show_controls in controls.items():
            decision = decisions.get(title)
            if decision is None and title == "Ends":  # whose controls are the roles above
                continue
            with st.container(horizontal=True, gap="xsmall", key=f"decision-{title}"):
                ground = f" :gray[:small[{decision.ground}]]" if decision else ""
                st.markdown(f"**{title}**{ground}", width=160)
                with st.container(gap="xxsmall", key=f"decision-body-{title}"):
                    with st.container(gap="xxsmall"):
                        show_notes(
                            decision.notes if decision else (), self.take, f"{self.key}-{title}"
                        )
                    with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
                        show_controls()

    def _show_form(self, option: str) -> None:
        if self.preview.attributes:
            show_condition_form(
                option, self.preview.attributes, self.options(), self.take, self.key
            )

    def _show_directions(self) -> None:
        st.checkbox(CONTROLS["undirected"], **self._bound_option("undirected"))
        flags = [column for column in self.preview.columns if column.role is Role.DIRECTION]
        if values := list({value: None for flag in flags for value in flag.values}):
            with st.popover(CONTROLS["directions"]):
                for i, value in enumerate(values[:_MOST_MEANINGS]):
                    self._show_meaning(value, i)

    def _show_meaning(self, value: str, number: int) -> None:
        def offer(way: str) -> Offer:
            return Offer("", "directions", join_assignments({value: way}))

        bound = self._bound(f"meaning-{number}", self.options().directions.get(value), offer)
        st.radio(escape_markdown(value or "An empty cell"), WAYS, None, horizontal=True, **bound)

    def _show_costs(self) -> None:
        shown = [
            column
            for column in self.preview.columns
            if column.role is Role.COST
            or (
                column.role is Role.UNUSED and column.has_numbers and not columns.is_id(column.name)
            )
        ]
        shown.sort(
            key=lambda column: len(shown) > _COLUMNS_PER_PAGE and column.role is not Role.COST
        )
        for i, column in enumerate(shown[:_COLUMNS_PER_PAGE]):
            self._show_tick(column, i)
        st.checkbox(CONTROLS["add_hops"], **self._bound_option("add_hops"))
        self._show_form("add_costs")

    def _show_tick(self, column: Column, number: int) -> None:
        def offer(is_ticked: bool) -> Offer:
            """Roles add up over quick clicks. They also pin the other ticks, as a layer's length
            would otherwise give way to a new cost."""
            given = self.options().roles
            ticked = [c.name for c in self.preview.columns if c.role is Role.COST]
            roles = {name: Role.COST for name in ticked if name not in given}
            roles[column.name] = Role.COST if is_ticked else Role.UNUSED
            return Offer("", "roles", join_assignments(roles))

        bound = self._bound(f"cost-{number}", column.role is Role.COST, offer)
        st.checkbox(escape_markdown(column.name), **bound)

    def _show_rare_options(self) -> None:
        """These are offered only for a file that has a use for them."""
        preview = self.preview
        if isinstance(preview.error, AmbiguityError) and not preview.columns:
            return  # the question's own buttons set the option
        messages = preview.graph.notes if preview.graph else [str(preview.error)]
        rare = {"sheet": preview.sheets, "encoding": _CODE_PAGES, "decimal": list(DECIMAL_MARKS)}
        for option, choices in rare.items():
            is_named = any(names_argument(message, option) for message in messages)
            is_wanted = len(choices) > 1 if option == "sheet" else is_named
            if given := getattr(self.options(), option):
                choices = list(dict.fromkeys([*choices, given]))
            if is_wanted or given:
                st.selectbox(
                    CONTROLS[option],
                    choices,
                    index=None,
                    placeholder="As found",
                    accept_new_options=option == "encoding",
                    width=200,
                    **self._bound_option(option),
                )
