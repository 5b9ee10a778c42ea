"""How to search, as typed in step 2 and as the address holds it.

`/solve?sample=helsinki&costs=length,cobbles&max_cobbles=200&time_limit=60&run=1`
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from tmda.algorithms import QUEUES, algorithms_for
from tmda.analysis.epsilon import check_epsilon, percent
from tmda.formats.common.options import Options, Role, join_names, role_offer, split_names
from tmda.ui.server import jobs
from tmda.ui.views.solve.budgets import Budgets
from tmda.ui.views.solve.more_ends import ONE_MORE, MoreEnds
from tmda.ui.views.solve.query import Query
from tmda.ui.widgets import picker
from tmda.ui.widgets.picker.ends import ROLES
from tmda.ui.widgets.picker.rereading import offer_to_leave_out, read_again
from tmda.ui.widgets.settable_value import SettableValue

_LEAST_SECONDS = 0.1
_SHARED_ENDS = {"source": "From the source", "target": "To the target"}
_EPSILONS = (0.0, 0.01, 0.05)


class Form:
    """The settings for one graph. A field of `address` that does not fit is noted in `faults`."""

    def __init__(self, chosen: picker.ChosenGraph, address: Mapping[str, str]) -> None:
        self.chosen = chosen
        self.faults: list[str] = []

        def field(name: str, read: Callable[[str], Any], default: Any) -> SettableValue[Any]:
            try:
                return SettableValue(read(address[name]) if name in address else default)
            except ValueError:
                self.faults.append(f"The link's {name} cannot be {address[name][:50]!r} here.")
                return SettableValue(default)

        def one_of(name: str, allowed: Sequence[str]) -> SettableValue[str]:
            return field(name, lambda text: allowed[allowed.index(text.lower())], allowed[0])

        self.costs = field("costs", self._costs_in, list(chosen.graph.objectives))
        self.more_ends = MoreEnds(chosen.graph, address)
        self.everywhere = SettableValue(one_of("all", ["0", "1"]).value == "1")
        # The one end that all the paths then share.
        self.shared_end = one_of("all_end", list(_SHARED_ENDS))
        # What the next click on the map sets: "source", "target", or a value of ONE_MORE.
        self.next_click = SettableValue(self.roles[0])
        self.budgets = Budgets(chosen.graph, address)
        self.epsilon = field("epsilon", lambda text: check_epsilon(float(text)), 0.0)
        self._epsilons = sorted({*_EPSILONS, self.epsilon.value})
        self.algorithm = one_of("algorithm", self._algorithms())
        self.queue = one_of("queue", QUEUES)
        most = jobs.LIMITS
        self.seconds = field("time_limit", partial(_limit, _LEAST_SECONDS, most.seconds), None)
        self.megabytes = field("memory_limit", lambda mb: int(_limit(1, most.megabytes, mb)), None)

    def address(self, for_another_graph: bool = False) -> dict[str, str]:
        """The fields that differ from their defaults."""
        fields = {
            "all": str(int(self.everywhere.value)),
            "all_end": "target" if self.roles == ["target"] else "",
            "epsilon": str(self.epsilon.value or 0),
            "algorithm": self.algorithm.value,
            "queue": self.queue.value,
            "time_limit": f"{self.seconds.value or 0:g}",
            "memory_limit": str(self.megabytes.value or 0),
        }
        if not for_another_graph and tuple(self.costs.value) != self.chosen.graph.objectives:
            fields["costs"] = join_names(self.costs.value)
        fields = {name: text for name, text in fields.items() if text not in ("auto", "0", "")}
        if for_another_graph:
            return fields
        return self.more_ends.address() | fields | self.budgets.address()

    @property
    def roles(self) -> list[str]:
        """The roles that further ends can have in this kind of query."""
        return [self.shared_end.value] if self.everywhere.value else list(ONE_MORE)

    def show(self, hand: picker.GraphInHand) -> Query | str:
        """The query, or else what it still lacks."""
        picker.show_ends(hand)
        self._show_more_ends(hand)
        self._show_costs(hand)
        has_good_budgets = self.budgets.show(self.costs.value)
        if self.everywhere.value:
            self._show_shared_end()
        else:
            self._show_epsilon()
        with st.popover(
            self._options_label(), icon=":material/tune:", width="stretch", key="solve-options"
        ):
            self._show_options()

        ends = dict(zip(ROLES, hand.ends.nodes(), strict=True))
        ends = {role: node for role, node in ends.items() if role in self.roles}
        further = self.more_ends.nodes(self.roles)
        if missing := [role for role, node in ends.items() if node is None]:
            return f"Give a {missing[0]} that is in the graph."
        if len(further) < len(self.more_ends.typed(self.roles)):
            return "Correct or remove each end or stop that is not in the graph."
        if not self.costs.value:
            return "Choose at least one cost."
        if not has_good_budgets:
            return "Give each budget as a number, or leave it empty."
        query = Query(
            self.chosen,
            ends.get("source"),
            ends.get("target"),
            tuple(self.costs.value),
            seconds=self.seconds.value,
            megabytes=self.megabytes.value,
            budgets=tuple(self.budgets.typed(self.costs.value).items()),
            further=tuple(further),
            places=hand.ends.places() | self.more_ends.places(),
        )
        if self.everywhere.value:
            return query
        return replace(
            query,
            algorithm=self.algorithm.value,
            queue=self.queue.value,
            epsilon=self.epsilon.value,
        )

    def add_new_costs(self, before: "Form") -> None:
        """A cost that the file has gained by a new reading is wanted, whatever was left out."""
        known = {*before.chosen.graph.objectives, *self.costs.value}
        new = [name for name in self.chosen.graph.objectives if name not in known]
        self.costs.set([*self.costs.value, *new])

    def _show_more_ends(self, hand: picker.GraphInHand) -> None:
        def add_row() -> None:
            role = st.session_state["solve-add-end"]
            self.more_ends.add_row(role)
            self.next_click.set(ONE_MORE[role])
            hand.is_default = False

        with st.container(gap="xsmall", key="solve-more-ends"):
            self.more_ends.show(self.roles)
        with st.container(
            horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"
        ):
            st.menu_button(
                "Add a stop or an end",
                self.roles,
                format_func=lambda role: ONE_MORE[role].capitalize(),
                type="tertiary",
                key="solve-add-end",
                on_click=add_row,
            )
            label = "From everywhere" if self.shared_end.value == "target" else "To everywhere"
            st.toggle(label, self.everywhere.value, **self.everywhere.bound())

    def _show_shared_end(self) -> None:
        """Also says what is set but hidden, since a search to everywhere has no use for it."""
        st.segmented_control(
            "The end that all paths share",
            _SHARED_ENDS,
            default=self.shared_end.value,
            format_func=lambda role: _SHARED_ENDS[role],
            required=True,
            label_visibility="collapsed",
            width="stretch",
            **self.shared_end.bound(lambda: self.next_click.set(self.shared_end.value)),
        )
        [other] = set(ROLES) - set(self.roles)
        is_set = {
            "the stops": self.more_ends.typed(["stop"]),
            f"the other {other}s": self.more_ends.typed([other]),
            f"Within {percent(self.epsilon.value)}": self.epsilon.value,
            "the algorithm": self.algorithm.value != "auto",
            "the queue": self.queue.value != "auto",
        }
        left_out = " and ".join(name for name, value in is_set.items() if value)
        text = f"One exact search finds every node's front. The {other} only says which to show."
        st.caption(f"{text} It leaves out {left_out}." if left_out else text)

    def _show_epsilon(self) -> None:
        st.segmented_control(
            "Front",
            self._epsilons,
            default=self.epsilon.value,
            format_func=lambda epsilon: f"Within {percent(epsilon)}" if epsilon else "Exact",
            required=True,
            label_visibility="collapsed",
            width="stretch",
            **self.epsilon.bound(),
        )

    def _show_costs(self, hand: picker.GraphInHand) -> None:
        """The list offers an upload's unused columns of numbers too, and reads one on demand."""
        objectives = self.chosen.graph.objectives
        attributes = self.chosen.attributes
        unused = [a.name for a in attributes if a.has_numbers and a.role is Role.UNUSED]
        added = Options(**self.chosen.read_options).added_costs([a.name for a in attributes])
        spare = [name for name in (*unused, *added) if name not in objectives]

        def read_spare_column() -> None:
            for name in [name for name in self.costs.value if name in spare]:
                if not read_again(hand, role_offer(name, name, Role.COST)):
                    self.costs.set([other for other in self.costs.value if other != name])

        if len(choices := [*objectives, *spare]) > 1:
            st.multiselect(
                "Costs", choices, self.costs.value, **self.costs.bound(read_spare_column)
            )
        if offer := offer_to_leave_out(self.chosen, self.costs.value):
            if not read_again(hand, offer):
                self.costs.set(list(objectives))
            st.rerun()

    def _options_label(self) -> str:
        if self.algorithm.value not in self._algorithms():
            self.algorithm.set("auto")
        method = [] if self.everywhere.value else [self.algorithm, self.queue]
        changed = [
            *(choice.value for choice in method if choice.value != "auto"),
            self.seconds.value and f"{self.seconds.value:g} s",
            self.megabytes.value and f"{self.megabytes.value:,} MB",
        ]
        summary = ", ".join(map(str, filter(None, changed)))
        return f"Algorithm and limits: {summary}" if summary else "Algorithm and limits"

    def _show_options(self) -> None:
        algorithms = self._algorithms()
        st.selectbox(
            "Algorithm",
            algorithms,
            algorithms.index(self.algorithm.value),
            help="auto takes the fastest for the graph. The bda and boa families need two costs.",
            disabled=self.everywhere.value,
            **self.algorithm.bound(),
        )
        st.radio(
            "Queue",
            QUEUES,
            QUEUES.index(self.queue.value),
            horizontal=True,
            disabled=self.everywhere.value,
            **self.queue.bound(),
        )
        st.number_input(
            "Time limit in seconds",
            _LEAST_SECONDS,
            float(jobs.LIMITS.seconds),
            None,
            step=10.0,
            format="%g",
            placeholder=f"{jobs.LIMITS.seconds:,}",
            **self.seconds.bound(clearable=True),
        )
        st.number_input(
            "Memory limit in MB",
            1,
            jobs.LIMITS.megabytes,
            None,
            step=100,
            placeholder=f"{jobs.LIMITS.megabytes:,}",
            **self.megabytes.bound(clearable=True),
        )
        st.caption("The host sets the most, with TMDA_TIME_LIMIT and TMDA_MEMORY_LIMIT.")

    def _algorithms(self) -> list[str]:
        return ["auto", *algorithms_for(len(self.costs.value))]

    def _costs_in(self, text: str) -> list[str]:
        costs, objectives = dict.fromkeys(split_names(text)), self.chosen.graph.objectives
        if not costs.keys() <= set(objectives):
            raise ValueError(text)
        return list(costs or objectives)


def _limit(least: float, most: float, text: str) -> float:
    """A link from a more generous host gets this host's limit."""
    if not float(text) >= least:  # which refuses nan too
        raise ValueError(text)
    return float(min(float(text), most))
