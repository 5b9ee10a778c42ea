"""A Plotly figure as a plain dictionary, which may hold NumPy arrays."""

import base64
import html
import json
from typing import Any

import numpy as np

Figure = dict[str, Any]


def escape_plotly(text: object) -> str:
    """For a figure's titles, labels and hover text."""
    return html.escape(str(text), quote=False).replace("$", "&#36;").replace("%{", "&#37;{")


def to_json(figure: Figure) -> str:
    def typed_array(values: np.ndarray) -> Any:
        if not values.size:
            return []
        data = base64.b64encode(np.ascontiguousarray(values, "<f8").tobytes()).decode()
        return {"dtype": "f8", "bdata": data}

    return json.dumps(figure, default=typed_array)
