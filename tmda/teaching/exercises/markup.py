"""The HTML that the page and the worksheet share."""

from pathlib import Path

import jinja2

from tmda.teaching.exercises.question import Task
from tmda.teaching.figures import STYLE, draw

FOLDER = Path(__file__).parent / "templates"
TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(FOLDER),
    autoescape=True,
    trim_blocks=True,
    lstrip_blocks=True,
    undefined=jinja2.StrictUndefined,
)
TEMPLATES.globals |= {"draw": draw, "FIGURE_STYLE": STYLE}
TEMPLATES.tests["instance"] = isinstance


def scene_html(task: Task) -> str:
    """The task's figure and tables, on one line."""
    html = TEMPLATES.get_template("scene.html").render(
        figure=task.figure, tables=task.tables, for_paper=False
    )
    return " ".join(html.split())
