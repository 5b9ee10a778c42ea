"""Starts the server for `tmda app`."""

import contextlib
import json
import tomllib
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import click

from tmda.ui.server.internals import uses_internals

_PACKAGE = Path(__file__).resolve().parents[3]
# Where pages/ and .streamlit/ are: inside the package in a wheel, beside it in a checkout.
APP_FOLDER = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent


def serve(host: str, port: int) -> None:
    """Run the app until it is interrupted."""
    from streamlit.web import cli

    _look_up_no_address()
    settings = tomllib.loads((APP_FOLDER / ".streamlit" / "config.toml").read_text("utf-8"))
    settings["logger"] = {"hideWelcomeMessage": True}
    flags = [f"--server.address={host}", f"--server.port={port}", "--server.headless=true"]
    arguments = ["run", str(Path(__file__).with_name("server.py")), *flags]
    with contextlib.suppress(click.Abort):  # Ctrl-C is the usual way to stop
        # As defaults, the settings give way to the host's STREAMLIT_ variables.
        cli.main(arguments, standalone_mode=False, default_map={"run": as_defaults(settings)})


@uses_internals("Streamlit may ask the internet for this machine's address", otherwise=None)
def _look_up_no_address() -> None:
    """Streamlit does so whenever a connection comes from an origin that it does not know, and has
    no setting against that."""
    from streamlit import net_util

    for name in ("get_external_ip", "get_internal_ip"):
        delattr(net_util, name)  # fails if it was renamed, which setting it would not
        setattr(net_util, name, cache(lambda: None))


def as_defaults(settings: dict[str, Any]) -> dict[str, Any]:
    """Settings in the form of config.toml, as values for the options of `streamlit run`."""
    from streamlit.web import cli

    repeatable = {option.name for option in cli.main_run.params if option.multiple}
    # An option that is given only once takes a list as JSON.
    return {
        name: json.dumps(value) if isinstance(value, list) and name not in repeatable else value
        for name, value in _flattened(settings)
    }


def base_path() -> str:
    """The path that the running app is served under, with no slash at its end."""
    import streamlit as st

    return f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")


def _flattened(settings: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in settings.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}_")
        else:
            yield prefix + name, value
