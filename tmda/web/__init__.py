"""What a browser gets: scripts, style sheets, their data, and the pages that need no server."""

from pathlib import Path

WEB = Path(__file__).parent
