"""An experiment's figures beside those of the paper, and why the two may differ."""

import math

import pandas as pd
import streamlit as st

from tmda.solving.experiment import Row, figures
from tmda.solving.published import Figures, published_figures
from tmda.ui.text import escape_markdown
from tmda.ui.views.compare.trial import Settings

_WHY_ON_NETMAKER = (
    "The paper's average speed-up is 2 to 4, on graphs with 6 to 23 arcs per node. T-MDA saves "
    "most on the sparsest, so choose 14 arcs per node to see the ratio of insertions fall. Any "
    "speed-up beyond that ratio comes from the time per insertion, which depends on the program."
)
_WHY_ON_GRIDS = (
    "The paper crosses each grid from side to side, as only our first query does. So choose 1 "
    "query and at least 90,000 nodes to compare the counts. The times compare other programs than "
    "the paper's, and an insertion costs little with buckets, so fewer need not be faster."
)


def show_beside_paper(settings: Settings, pairs: list[tuple[Row, Row]]) -> None:
    published = published_figures(settings.experiment, settings.kind, settings.nodes)
    st.table(as_table(figures("Here", pairs), published, settings))
    if not published:
        st.caption("The paper has no figures for these algorithms on this kind of graph.")
        return
    why = _WHY_ON_NETMAKER if settings.kind == "netmaker" else _WHY_ON_GRIDS
    st.caption(f"The bold row of the paper is the one nearest to ours in insertions. {why}")


def as_table(ours: Figures, published: list[Figures], settings: Settings) -> pd.DataFrame:
    """Its cells are Markdown."""

    def distance(row: Figures) -> float:
        return abs(math.log(row.first_inserted / ours.first_inserted))

    bold = ours, min(published, key=distance, default=None)
    first, second = (escape_markdown(contender.title) for contender in settings.contenders)
    columns = ["", "Queries", "Front", f"{first} inserted", f"{second} inserted"]
    columns += ["Ratio of insertions", "Speed-up"]
    cells = []
    for row in [ours, *published]:
        label, *counts, speedup = row
        ratios = row.second_inserted / row.first_inserted, speedup
        texts = [label, *(f"{count:,.0f}" for count in counts), *(f"{x:.2f}" for x in ratios)]
        cells.append([f"**{text}**" if row in bold else text for text in texts])
    return pd.DataFrame(cells, columns=columns).set_index("")
