"""An experiment on a generated graph: its settings, its link, and its run in the background."""

import math
import threading
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from tmda.algorithms import ALGORITHMS
from tmda.errors import InputError
from tmda.graph import Graph
from tmda.result import Progress
from tmda.solving.experiment import PAIRS, Contender, Row, run_experiment, seeded_queries
from tmda.ui.server import jobs
from tmda.ui.widgets.picker import intake

_SIDES = range(300, 601, 50)
# What each setting may be. A graph beyond limits.GENERATED_SIZE is refused when it is run.
ALLOWED: dict[str, Any] = {
    "experiment": tuple(PAIRS),
    "kind": ("netmaker", "grid", "road"),
    # The paper's NetMaker graphs have 5,000 to 30,000 nodes, and its grids 300 to 600 on a side.
    "nodes": (400, 2_500, *range(5_000, 30_001, 5_000), 40_000, *(n**2 for n in _SIDES)),
    "degree": (6, 10, 14, 23),  # of a NetMaker graph. The paper's have from 6 to 23
    "queries": range(1, 101),
    "seed": range(2**32),
}


@dataclass(frozen=True)
class Settings:
    """The fields are those of the link, as in `/compare?experiment=bucket-heap&nodes=2500`."""

    experiment: str
    kind: str
    nodes: int = 10_000
    queries: int = 20
    seed: int = 0
    degree: int = 6

    @staticmethod
    def usual(experiment: str) -> "Settings":
        """On the kind of graph that the paper uses for these algorithms."""
        return Settings(experiment, "netmaker" if _objectives(experiment) > 2 else "grid")

    @staticmethod
    def from_query(query: Mapping[str, str]) -> "Settings":
        given: dict[str, Any] = {}
        for name, allowed in ALLOWED.items():
            if (text := query.get(name)) is None:
                continue
            is_number = text.isascii() and text.isdigit() and len(text) < 20
            if isinstance(allowed, range):
                fits, choices = is_number and int(text) in allowed, f"{allowed[0]} to {allowed[-1]}"
            else:
                fits, choices = text in map(str, allowed), ", ".join(map(str, allowed))
            if not fits:
                raise InputError(f"The link's {name} cannot be {text[:30]!r}. It takes {choices}.")
            given[name] = int(text) if is_number else text
        return Settings(**asdict(Settings.usual(given["experiment"])) | given)

    @property
    def contenders(self) -> tuple[Contender, Contender]:
        return PAIRS[self.experiment]

    @property
    def objectives(self) -> int:
        return _objectives(self.experiment)

    def query(self) -> dict[str, str]:
        return {name: str(value) for name, value in asdict(self).items()}

    def graph(self) -> Graph:
        side = math.isqrt(self.nodes)
        size = {"width": side, "height": side} if self.kind == "grid" else {"nodes": self.nodes}
        if self.kind == "netmaker":
            size["degree"] = self.degree
        return intake.generate_graph(
            self.kind, size | {"objectives": self.objectives, "seed": self.seed}
        )


def _objectives(experiment: str) -> int:
    return 2 if ALGORITHMS[PAIRS[experiment][0].algorithm].biobjective else 3


class Trial:
    """Starts at once, or as soon as the pool has room. `rows` grows while it runs."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.rows: list[Row] = []
        self.summary = ""  # of the graph, once it is there
        self.compiling = False
        self.job = jobs.submit(self._run)

    def _run(self, cancel: threading.Event) -> list[Row]:
        settings = self.settings
        graph = settings.graph()
        self.summary = graph.summary
        for row in run_experiment(
            graph,
            settings.contenders,
            seeded_queries(graph, settings.queries, settings.seed),
            progress=self._note,
            cancel=cancel,
            **jobs.allowance(),
        ):
            self.rows.append(row)
        return self.rows

    def _note(self, progress: Progress) -> None:
        self.compiling = progress.phase == "compiling"
