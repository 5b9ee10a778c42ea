"""The first lesson's figures: a graph's paths as points, to pick from or to weigh."""

import streamlit as st

from tmda.teaching.figures import STYLE, GraphFigure, draw
from tmda.teaching.lessons.dominance import WEIGHT_TOTAL, dominating, standing, weighted_sums
from tmda.teaching.lessons.lesson import Paths
from tmda.teaching.notation import Notation
from tmda.ui.views.learn.markup import markdown
from tmda.ui.widgets.cost_plot import PlottedPath, SumLine, show_cost_plot

# The path to light up, a sentence about it, and a line for the plot.
_Reading = tuple[int, str, SumLine | None]


def show_paths(figure: Paths, key: str) -> None:
    st.html(f"<style>{STYLE}</style>")
    write, control_key = Notation(figure.graph), f"{key}-control"
    control = {"costs": _add_up, "dominance": _shade, "weights": _weigh}[figure.shows]
    with st.container(key="learn-paths"):
        drawing = st.container(key="learn-drawing")
        with st.container(key="learn-control", gap="xsmall"):
            lit, sentence, line = control(figure, control_key)
            st.container(key="learn-reading").markdown(markdown(sentence))
        plot = st.container(key="learn-plot")

    picked, shades = figure.paths[lit], figure.shows == "dominance"
    # st.html would strip the SVG. Nothing in it comes from a user.
    drawing.markdown(draw(GraphFigure(figure.graph, path=picked.arcs)), unsafe_allow_html=True)
    points = [
        PlottedPath(
            write.path(path),
            path.cost,
            write.cost(path.cost),
            dominated=shades and picked in dominating(path, figure.paths),
        )
        for path in figure.paths
    ]
    with plot:
        show_cost_plot(
            [write.objective_name(0), write.objective_name(1)],
            points,
            key=f"{key}-plot",
            label="The paths in cost space",
            height="clamp(300px, 100vh - 300px, min(600px, 90vw))",
            picked=lit,
            shades_picked=shades,
            line=line,
            on_pick=None if line else lambda index: st.session_state.update({control_key: index}),
        )


def _picked(figure: Paths, key: str) -> int:
    st.session_state.setdefault(key, 0)
    index = st.pills(
        "Path",
        range(len(figure.paths)),
        format_func=lambda i: Notation(figure.graph).path(figure.paths[i]),
        required=True,
        key=key,
        label_visibility="collapsed",
    )
    assert index is not None
    return index


def _add_up(figure: Paths, key: str) -> _Reading:
    index, write = _picked(figure, key), Notation(figure.graph)
    path = figure.paths[index]
    terms = " + ".join(write.cost(tuple(figure.graph.costs[arc].tolist())) for arc in path.arcs)
    return index, f"{write.path(path)} costs {terms} = {write.cost(path.cost)}.", None


def _shade(figure: Paths, key: str) -> _Reading:
    index = _picked(figure, key)
    return index, standing(figure, figure.paths[index]), None


def _weigh(figure: Paths, key: str) -> _Reading:
    first = st.select_slider(
        "Weights",
        range(1, WEIGHT_TOTAL),
        WEIGHT_TOTAL - 2,
        format_func=lambda weight: f"{weight}·c₁ + {WEIGHT_TOTAL - weight}·c₂",
        key=key,
    )
    sums, write = weighted_sums(figure, first), Notation(figure.graph)
    least = min(sums)
    told = (
        f"**{write.path(path)}: {total}**" if total == least else f"{write.path(path)}: {total}"
        for path, total in zip(figure.paths, sums, strict=True)
    )
    line = SumLine((first, WEIGHT_TOTAL - first), least, f"sum = {least}")
    return sums.index(least), f"The sums are {', '.join(told)}. The lowest wins.", line
