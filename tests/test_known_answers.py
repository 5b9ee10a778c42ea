"""Small made-up tables, in the layouts that people really use, with their known answers.

A case in answers.json has `files` and `args` for `tmda solve`, and what must come of them:

- `front`: the costs of the paths that the table's author meant.
- `says`: words that the notes must have.
- `error`: words of the refusal, for a table that must be refused.
- `or_error`: words of a question that may be asked instead, since the table is ambiguous.
- `or_assumes`: words of one assumption that excuses another front.
"""

import json
from decimal import Decimal
from pathlib import Path

import pytest
from click.testing import CliRunner

from tmda.cli import main

TABLES = Path(__file__).parent / "fixtures" / "tables"
CASES = json.loads((TABLES / "answers.json").read_text("utf-8"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_a_table_gives_its_known_answer(case, monkeypatch):
    monkeypatch.chdir(TABLES)
    line = ["solve", *case["files"], *case["args"], "--format", "json"]
    run = CliRunner().invoke(main, line, catch_exceptions=False)
    refusal = case.get("error") or (run.exit_code == 2 and case.get("or_error"))
    assert run.exit_code == (2 if refusal else 0), run.stderr
    for word in refusal or case.get("says", []):
        assert word.lower() in run.stderr.lower()
    if refusal:
        return
    answer = json.loads(run.stdout, parse_float=Decimal)
    is_excused = "or_assumes" in case and any(
        all(word in assumption for word in case["or_assumes"])
        for assumption in answer["assumptions"]
    )
    front = sorted([Decimal(cost) for cost in point.split()] for point in case["front"])
    assert sorted(path["cost"] for path in answer["paths"]) == front or is_excused
