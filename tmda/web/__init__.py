"""Every script and style sheet that the browser runs."""

from pathlib import Path

WEB = Path(__file__).parent
