"""The older way to make a component, from a list of files. See ui/server/components.py."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from tmda.ui.server import components
from tmda.ui.server.components import PLOTLY_PATH
from tmda.ui.web import WEB, bundle
from tmda.ui.web.bundle import PLOTLY_JS

__all__ = ["PLOTLY_JS", "PLOTLY_PATH", "PRELUDE", "component"]

PRELUDE = f'window.tmdaPlotlyUrl = "./{PLOTLY_PATH}";\n{bundle.read("common/plotly.js")}'


def component(name: str, files: Sequence[Path]) -> Callable[..., Any]:
    entry, *styles = (file.relative_to(WEB).as_posix() for file in files)
    return components.component(name, entry, styles=styles)
