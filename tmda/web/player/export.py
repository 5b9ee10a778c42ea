"""A run, or two side by side, as one HTML file that plays offline."""

from collections.abc import Mapping, Sequence
from typing import Any

from tmda import limits
from tmda.teaching.comparison import LETTERS
from tmda.teaching.pairing import first_difference, line_up
from tmda.textbook.tracing import Trace
from tmda.web.bundle import one_file_page
from tmda.web.player.assets import PAIR_VIEWS, STYLES, VIEWS
from tmda.web.player.packing import pack
from tmda.web.player.recording import record, run_title

# The fields of a link that say what the player shows. layout.js reads all but the first.
_VIEW_FIELDS = ("step", "projector", "panels", "enlarge", "follow")
# What a notebook adds to a page when it quotes the page inside a frame.
_QUOTING_BYTES = 20_000
_NO_COST_SPACE = (
    f"This run is long, so the cost space is left out to stay under {limits.PLAYER_PAGE_MB} MB. "
    "The app shows it."
)


def export_html(*runs: Trace, view: Mapping[str, str] = {}, styles: Sequence[str] = ()) -> str:
    """The page of one run, or of two on the same graph.

    It opens at the step and with the panels that the link's fields in `view` name. `styles` are as
    in `one_file_page`.
    """
    data = {
        "packed": pack(player_options(runs)),
        "view": {name: view[name] for name in _VIEW_FIELDS if name in view},
    }

    def page(data: object, plotly: bool) -> str:
        entry, sheets = "player/standalone.js", [*STYLES, "player/styles/exported.css", *styles]
        return one_file_page(entry, title=title_of(*runs), data=data, styles=sheets, plotly=plotly)

    whole = page(data, True)
    if is_within_limit(whole):
        return whole
    # Plotly takes three quarters of the limit, and only the cost space needs it.
    without_plotly = page(data | {"leftOut": ["costs"], "note": _NO_COST_SPACE}, False)
    return without_plotly if is_within_limit(without_plotly) else whole


def is_within_limit(page: str) -> bool:
    return len(page.encode(errors="replace")) + _QUOTING_BYTES < limits.PLAYER_PAGE_MB * 10**6


def title_of(*runs: Trace) -> str:
    """The algorithms with the switches that are off, and the graph."""
    graph = runs[0].graph
    ends = f"from {graph.name(runs[0].source)} to {graph.name(runs[0].target)}"
    return f"{' against '.join(map(run_title, runs))}: {graph.title or ends}"


def player_options(runs: Sequence[Trace]) -> dict[str, Any]:
    recordings = [record(run) for run in runs]
    if len(runs) == 1:
        return {"runs": recordings, "views": VIEWS}
    lettered = zip(LETTERS, runs, strict=True)
    return {
        "runs": recordings,
        "views": PAIR_VIEWS,
        "titles": [f"{letter.upper()}: {run_title(run)}" for letter, run in lettered],
        "frames": line_up(*runs),
        "difference": first_difference(*runs),
    }
