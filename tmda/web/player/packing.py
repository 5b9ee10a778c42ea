"""Packs the player's options for a page with no server. `unpack` in standalone.js reverses it.

A long run is many megabytes of JSON. Deflating finds only repeats that lie close together, so like
values are first put side by side, and each cost and path is written only once.
"""

import json
import re
from collections import defaultdict
from typing import Any

from tmda.web.bundle import pack_text

_COST_OR_PATH = re.compile(r'\([\d., ]{6,}\)|(?<=[\s"])[^\s"→←]+[→←][^\s"]*[^\s".,]')


def pack(options: dict[str, Any]) -> str:
    """The first line is JSON, and each further line is a cost or a path that was taken out of it.

    Two tabs mark each gap. With nothing between them, they stand for the first line not used yet.
    A number between them counts lines from the one in the gap before.
    """
    runs = [
        run | {"steps": _as_columns(run["steps"]), "paths": _as_columns(run["paths"])}
        for run in options["runs"]
    ]
    text = json.dumps(options | {"runs": runs}, ensure_ascii=False, separators=(",", ":"))
    lines: dict[str, int] = {}
    last = 0

    def gap(found: re.Match[str]) -> str:
        nonlocal last
        is_new, before = found[0] not in lines, last
        last = lines.setdefault(found[0], len(lines))
        return "\t\t" if is_new else f"\t{last - before}\t"

    with_gaps = _COST_OR_PATH.sub(gap, text)
    return pack_text("\n".join([with_gaps, *lines]))


def _as_columns(rows: list[dict[str, Any]]) -> dict[str, Any]:
    """Which fields each row has, and all values of each field."""
    columns = defaultdict(list)
    for row in rows:
        for field, value in row.items():
            columns[field].append(value)
    return {"fields": [" ".join(row) for row in rows], "columns": columns}
