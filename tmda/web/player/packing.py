"""Packs the player's options for a page with no server. `unpack` in standalone.js reverses it.

A long run is many megabytes of JSON. Deflating finds only repeats that lie close together, so like
values are first put side by side, and each cost and path is written only once.
"""

import json
import re
from collections import defaultdict
from typing import Any

from tmda.web.bundle import pack_text

_COST_OR_PATH = re.compile(r'\([\d., ]{9,}\)|(?<=[\s"])[^\s"→←]+[→←][^\s"]+')


def pack(options: dict[str, Any]) -> str:
    """The first line is JSON, in which each number between tabs stands for the line it counts."""
    runs = [
        run | {"steps": _as_columns(run["steps"]), "paths": _as_columns(run["paths"])}
        for run in options["runs"]
    ]
    text = json.dumps(options | {"runs": runs}, ensure_ascii=False, separators=(",", ":"))
    lines: dict[str, int] = {}
    text = _COST_OR_PATH.sub(lambda found: f"\t{lines.setdefault(found[0], len(lines))}\t", text)
    return pack_text("\n".join([text, *lines]))


def _as_columns(rows: list[dict[str, Any]]) -> dict[str, Any]:
    """Which fields each row has, and all values of each field."""
    columns = defaultdict(list)
    for row in rows:
        for field, value in row.items():
            columns[field].append(value)
    return {"fields": [" ".join(row) for row in rows], "columns": columns}
