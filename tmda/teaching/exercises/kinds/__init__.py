"""The kinds of exercise, by the name that links and answer files use.

To add one, write a module with a `KIND`, and list it here.
"""

from tmda.teaching.exercises.kinds import (
    build,
    dominance,
    extraction,
    front,
    heuristic,
    new_path,
    next_path,
    run,
    run_bda,
    shortcut,
    table,
)

KINDS = {
    "dominance": dominance.KIND,
    "heuristic": heuristic.KIND,
    "extraction": extraction.KIND,
    "new-path": new_path.KIND,
    "next-path": next_path.KIND,
    "shortcut": shortcut.KIND,
    "front": front.KIND,
    "run": run.KIND,
    "run-bda": run_bda.KIND,
    "table-mda": table.MDA_KIND,
    "table-bda": table.BDA_KIND,
    "build": build.KIND,
}
# What a link or a command means if it names no kinds. A new kind would change released sets.
USUAL_KINDS = (
    "dominance",
    "heuristic",
    "extraction",
    "new-path",
    "next-path",
    "shortcut",
    "front",
    "run",
    "build",
)
