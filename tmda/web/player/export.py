"""A run, or two side by side, as one HTML file that plays offline."""

from collections.abc import Mapping, Sequence
from typing import Any

from tmda import limits
from tmda.teaching.comparison import LETTERS, outcome, wrong_points
from tmda.teaching.pairing import first_difference, line_up
from tmda.teaching.player_link import Side
from tmda.textbook.tracing import Trace
from tmda.web.bundle import one_file_page
from tmda.web.player.assets import PAIR_VIEWS, STYLES, VIEWS
from tmda.web.player.packing import pack
from tmda.web.player.recording import record

# What a notebook adds to a page when it quotes the page inside a frame.
_QUOTING_BYTES = 20_000
_NO_COST_SPACE = (
    f"This run is long, so the cost space is left out to stay under {limits.PLAYER_PAGE_MB} MB. "
    "The app shows it."
)


def export_html(
    *runs: Trace,
    step: int | None = None,
    styles: Sequence[str] = (),
    what_if: Mapping[str, Any] | None = None,
) -> str:
    """The page of one run, or of two on the same graph.

    It opens at `step`. `styles` are as in `one_file_page`, and `what_if` is from
    `teaching.what_if.answer`.
    """
    data = {
        "packed": pack(player_options(runs) | ({"whatIf": what_if} if what_if else {})),
        "view": {} if step is None else {"step": str(step)},  # download.js fills in an empty one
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
    return f"{' against '.join(map(_title, runs))}: {graph.title or ends}"


def _title(run: Trace) -> str:
    return Side(run.algorithm, run.switches).title


def player_options(runs: Sequence[Trace]) -> dict[str, Any]:
    options = pair_options(*runs) if len(runs) == 2 else {"views": VIEWS}
    return {"runs": [record(run) for run in runs], **options}


def pair_options(first: Trace, second: Trace) -> dict[str, Any]:
    """What the player needs, besides the recordings, to play two runs side by side."""
    runs = first, second
    return {
        "views": PAIR_VIEWS,
        "titles": [
            f"{letter.upper()}: {_title(run)}" for letter, run in zip(LETTERS, runs, strict=True)
        ],
        "frames": line_up(*runs),
        "difference": first_difference(*runs),
        "outcome": {"text": outcome(*runs), "isWrong": any(map(wrong_points, runs))},
    }
