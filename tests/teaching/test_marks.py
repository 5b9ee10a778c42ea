"""The table of marks."""

import re
from pathlib import Path

import tmda
from tmda.teaching.marks import CSS_VARIABLES, MARKS, PIN_COLOURS


def test_no_two_meanings_share_a_mark():
    assert len({(mark.colour, mark.symbol) for mark in MARKS.values()}) == len(MARKS)
    assert not set(PIN_COLOURS) & {mark.colour for mark in MARKS.values()}


def test_style_sheets_use_only_colours_that_the_table_has():
    declared = set(re.findall(r"--tmda-\w+(?=:)", CSS_VARIABLES))
    for file in Path(tmda.__file__).parent.rglob("*.css"):
        assert set(re.findall(r"(?<=var\()--tmda-\w+", file.read_text("utf-8"))) <= declared, file
