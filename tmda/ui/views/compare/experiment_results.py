"""An experiment's rows as a verdict, the paper's scatter plots and a table."""

import math
from dataclasses import asdict

import pandas as pd
import streamlit as st

from tmda.solving.experiment import Row, finished_by_both, speedup
from tmda.teaching.marks import MARKS
from tmda.ui.text import escape_markdown
from tmda.ui.views.compare.experiment_paper import show_beside_paper
from tmda.ui.views.compare.trial import Trial
from tmda.ui.widgets import chart
from tmda.ui.widgets.download import download_button
from tmda.wording import counted

_PLOTS = {"seconds": "Search time in seconds", "insertions": "Paths inserted into the queue"}


def show_results(trial: Trial, finished: bool) -> None:
    rows = trial.rows.copy()  # the job may still be adding to them
    pairs = finished_by_both(rows, *trial.settings.contenders)
    if pairs:
        st.markdown(_verdict(trial, rows, len(pairs)))
        show_beside_paper(trial.settings, pairs)
        for (measure, title), column in zip(_PLOTS.items(), st.columns(2), strict=True):
            with column:
                chart.show_chart(
                    scatter(pairs, measure, title),
                    key=f"compare-plot-{measure}",
                    label=title,
                    height="clamp(300px, 100vh - 560px, 620px)",
                )
    if not (finished and rows):
        return
    table = as_table(rows)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(
            f"{escape_markdown(trial.summary)} Each search is timed once, without preprocessing. "
            "Other work on this computer disturbs the times, most of all the short ones."
        )
        name = f"{trial.settings.experiment}.csv"
        download_button("CSV", lambda: table.to_csv(index=False), name)
    with st.expander("Every run"):
        st.dataframe(table, hide_index=True)


def _verdict(trial: Trial, rows: list[Row], compared: int) -> str:
    first, second = trial.settings.contenders
    ratio = speedup(rows, first, second) or 1
    faster, slower = (first, second) if ratio >= 1 else (second, first)
    lead = f"{faster.title} is {max(ratio, 1 / ratio):.2f} times as fast as {slower.title}"
    queries = "1 query" if compared == 1 else f"{compared} queries"
    notes = ["Both find the same fronts."]
    if disagreements := sum(not row.agrees for row in rows):
        notes = [f"The fronts differ in {counted(disagreements, 'case')}, which is a bug in tmda."]
    return f"**{escape_markdown(lead)}**, as a geometric mean over {queries}. {' '.join(notes)}"


def scatter(pairs: list[tuple[Row, Row]], measure: str, title: str) -> chart.Figure:
    """One point per query, on equal logarithmic axes, so that the diagonal is a draw."""
    xs, ys = ([getattr(pair[side], measure) for pair in pairs] for side in (0, 1))
    positive = [value for value in xs + ys if value > 0] or [1]
    ends = [min(positive) / 1.6, max(positive) * 1.6]
    names = [row.contender.title for row in pairs[0]]

    def axis(name: str) -> dict[str, object]:
        span = [*map(math.log10, ends)]
        ticks = 1 if span[1] - span[0] > 2.5 else "D2"  # powers of ten, or also their 2 and 5
        scale = {"type": "log", "range": span, "dtick": ticks, "minorloglabels": "complete"}
        return {"title": {"text": name}, "exponentformat": "none", **scale}

    def corner(name: str, x: float, y: float) -> dict[str, object]:
        place = {"x": x, "y": y, "xref": "paper", "yref": "paper"}
        return {"text": f"{name} needs less", "showarrow": False, "opacity": 0.7, **place}

    diagonal = {"color": MARKS["plain"].colour, "dash": "dash", "width": 1}
    return {
        "data": [
            {"x": ends, "y": ends, "mode": "lines", "line": diagonal, "hoverinfo": "skip"},
            {
                "x": xs,
                "y": ys,
                "mode": "markers",
                "marker": {"color": MARKS["plain"].colour, "size": 9, "opacity": 0.8},
                "text": [f"Query {a.query}, {counted(a.front_size, 'path')}" for a, _ in pairs],
                "hovertemplate": f"%{{text}}<br>{names[0]}: %{{x}}<br>{names[1]}: %{{y}}"
                "<extra></extra>",
            },
        ],
        "layout": {
            "title": {"text": title, "x": 0.02, "font": {"size": 15, "weight": 600}},
            "xaxis": axis(names[0]),
            "yaxis": axis(names[1]),
            "annotations": [corner(names[0], 0.02, 0.98), corner(names[1], 0.98, 0.02)],
            "showlegend": False,
            "margin": {"l": 70, "r": 20, "t": 44, "b": 50},
        },
    }


def as_table(rows: list[Row]) -> pd.DataFrame:
    table = pd.DataFrame([asdict(row) | {"contender": row.contender.algorithm} for row in rows])
    table = table.rename(columns={"contender": "algorithm", "seconds": "search_seconds"})
    return table.sort_values(["query", "algorithm", "queue"])
