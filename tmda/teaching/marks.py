"""The one table of marks: each meaning's colour and shape, on every screen and on paper.

Python takes a mark from `MARKS`. A style sheet takes its colour as `var(--tmda-front)`, and a
script gets colours and shapes from `readTheme` in web/common/theme.js.

Colour never carries a meaning alone, so pair it with the shape, a dash or a word. The runs A and B
of a comparison have no colour: they are told apart by their letter, and by a solid or dashed line.
"""

from dataclasses import dataclass

# These start from Okabe and Ito's colours, which stay apart under colour blindness. All of them
# read on both themes.
_GREEN = "#009e73"
_LIME = "#74b31e"
_BLUE = "#1f84c7"
_AMBER = "#e69f00"
_RED = "#d9432f"
_VIOLET = "#9560e8"
_PINK = "#d45a9e"
_TEAL = "#1497a5"
_GREY = "#8793a0"
_INK = "currentColor"  # the colour of the page's text, which only a browser knows


@dataclass(frozen=True)
class Mark:
    """`symbol` is Plotly's name for the shape, and `glyph` stands for the shape in text."""

    colour: str
    symbol: str
    glyph: str


MARKS = {
    # Efficient paths
    "front": Mark(_GREEN, "diamond", "◆"),
    "best": Mark(_GREEN, "star-diamond", "✦"),  # best in one cost
    "missed": Mark(_GREEN, "diamond-open", "◇"),  # by the method shown, such as a weighted sum
    "backward": Mark(_LIME, "diamond-wide", "◆"),  # found by the search from the target
    "complete": Mark(_TEAL, "diamond", "◆"),  # in the complete region of a partial front
    "aside": Mark(_GREY, "diamond", "◆"),  # not among those that the visitor asked to see
    "before": Mark(_GREY, "diamond-open", "◇"),  # on the front before an edit
    # Paths that need not be efficient
    "near": Mark(_GREEN, "circle", "●"),  # within ε of the front
    "queued": Mark(_BLUE, "circle", "●"),
    "waiting": Mark(_BLUE, "circle-open", "○"),  # in an NQP list
    "queuedBackward": Mark(_PINK, "circle", "●"),  # on a map, by the search from the target
    "extracted": Mark(_GREY, "square", "■"),
    "plain": Mark(_GREY, "circle", "●"),  # a path, node or arc of which nothing is said
    "unaffordable": Mark(_GREY, "x", "✖"),  # over a budget
    # Red crosses. Where a run gives the reason, each reason has a cross of its own.
    "pruned": Mark(_RED, "x", "✖"),  # or dominated
    "prunedByFront": Mark(_RED, "x-thin", "×"),
    "prunedByBound": Mark(_RED, "square-x-open", "⊠"),
    "prunedAtNode": Mark(_RED, "cross-thin", "+"),
    "replaced": Mark(_RED, "circle-x-open", "⊗"),
    # Rings around any of the above, and the colour of that path in a graph or a list
    "current": Mark(_AMBER, "circle-open", "○"),  # the path that this step is about
    "picked": Mark(_VIOLET, "circle-open", "○"),  # what the visitor clicked or points at
    # Points that are no paths
    "ideal": Mark(_INK, "star", "★"),
    "nadir": Mark(_INK, "star-open", "☆"),
    "bound": Mark(_INK, "square-open", "□"),
    "source": Mark(_TEAL, "circle", "●"),
    "stop": Mark(_TEAL, "triangle-up", "▲"),
    "target": Mark(_TEAL, "square", "■"),
}
# A pinned path is a star in one of these, which no meaning has.
PIN_COLOURS = ("#56b4e9", "#a6761d", "#f781bf", "#8a9a00")
# A cost on a map, from the least to the most.
SCALE_COLOURS = ("#f2cf3c", "#f59a35", "#e25a3f", "#bd2a58", "#801f5e")
# Verdicts and notices are boxes with words in them, and never mark a path.
TONES = {"right": _GREEN, "wrong": _RED, "warning": _AMBER}

_VARIABLES = {
    "meanings": " ".join(MARKS),
    **{meaning: mark.colour for meaning, mark in MARKS.items()},
    **{f"{meaning}-shape": f"{mark.symbol} {mark.glyph}" for meaning, mark in MARKS.items()},
    **TONES,
}
_DECLARATIONS = " ".join(f"--tmda-{name}: {value};" for name, value in _VARIABLES.items())
CSS_VARIABLES = f":root {{ {_DECLARATIONS} }}"
