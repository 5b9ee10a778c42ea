"""`tmda app`: serve the app."""

import os
import socket
import threading
import time
import webbrowser

import click

from tmda.errors import InputError
from tmda.host.solve_limits import host_limits
from tmda.ui.server import launcher, precompile

_USUAL_PORTS = range(8501, 8600)
_EVERY_INTERFACE = {"0.0.0.0": "127.0.0.1", "::": "::1"}


@click.command()
@click.option(
    "--port",
    type=click.IntRange(1, 65535),
    metavar="N",
    help="Default: the first free one from 8501.",
)
@click.option(
    "--host",
    default="127.0.0.1",
    show_default=True,
    metavar="H",
    help="The address to listen on. 0.0.0.0 lets the whole network in.",
)
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
def command(port: int | None, host: str, no_browser: bool) -> None:
    """Open the app in a browser."""
    host_limits()  # a mistyped setting is reported now, not to the first visitor
    port = _free_port(host, [port] if port else list(_USUAL_PORTS))
    threading.Thread(target=_announce, args=(host, port, not no_browser), daemon=True).start()
    precompile.start()
    launcher.serve(host, port)


def _free_port(host: str, ports: list[int]) -> int:
    for port in ports:
        try:
            with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET) as probe:
                if os.name == "posix":  # on Windows this would share a port that is in use
                    probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
                probe.bind((host, port))
            return port
        except OSError as error:
            reason = error.strerror
    raise InputError(
        f"Cannot listen on {host}, port {ports[0]}: {reason}. Choose another --port or --host."
    )


def _announce(host: str, port: int, open_browser: bool) -> None:
    """Print the address, and open it, once the server answers."""
    address = _EVERY_INTERFACE.get(host, host)
    while True:
        try:
            socket.create_connection((address, port), timeout=1).close()
            break
        except OSError:
            time.sleep(0.1)
    path = launcher.base_path()
    rest = f"{port}{path}/" if path else str(port)
    url = f"http://[{address}]:{rest}" if ":" in address else f"http://{address}:{rest}"
    click.echo(f"tmda is running at {url}. Press Ctrl-C to stop it.")
    if host in _EVERY_INTERFACE:
        click.echo(f"Others on your network can open http://{socket.gethostname()}:{rest}")
    if open_browser:
        webbrowser.open(url)
