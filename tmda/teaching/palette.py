"""Okabe and Ito's colours, which stay apart under colour blindness and read on both themes.

Colour never carries a meaning alone: pair it with a shape, a dash or a word.
"""

BLUE = "#1f84c7"  # lighter than theirs, to show on the dark theme
ORANGE = "#e69f00"
GREEN = "#009e73"
VERMILION = "#d55e00"
PURPLE = "#cc79a7"
SKY = "#56b4e9"
GREY = "#8793a0"

CSS_VARIABLES = (
    f":root {{ --tmda-blue: {BLUE}; --tmda-orange: {ORANGE}; --tmda-green: {GREEN}; "
    f"--tmda-vermilion: {VERMILION}; --tmda-purple: {PURPLE}; --tmda-sky: {SKY}; "
    f"--tmda-grey: {GREY}; }}"
)
