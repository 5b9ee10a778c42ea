"""Starts the server for `tmda app`."""

import contextlib
import tomllib
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import click

_PACKAGE = Path(__file__).resolve().parents[3]
# Where pages/ and .streamlit/ are: inside the package in a wheel, beside it in a checkout.
APP_FOLDER = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent


def serve(host: str, port: int) -> None:
    """Run the app until it is interrupted."""
    from streamlit import net_util
    from streamlit.web import cli

    # Streamlit asks the internet for this machine's address whenever a connection comes from an
    # origin that it does not know, and has no setting against that.
    net_util.get_external_ip = net_util.get_internal_ip = cache(lambda: None)

    settings = tomllib.loads((APP_FOLDER / ".streamlit" / "config.toml").read_text("utf-8"))
    settings["server"] |= {"address": host, "port": port, "headless": True}
    settings["logger"] = {"hideWelcomeMessage": True}
    arguments = ["run", str(Path(__file__).with_name("server.py")), *_flags(settings)]
    with contextlib.suppress(click.Abort):  # Ctrl-C is the usual way to stop
        cli.main(arguments, standalone_mode=False)


def _flags(settings: dict[str, Any], prefix: str = "--") -> Iterator[str]:
    for name, value in settings.items():
        if isinstance(value, dict):
            yield from _flags(value, f"{prefix}{name}.")
        else:
            for item in value if isinstance(value, list) else [value]:
                yield f"{prefix}{name}={item}"
