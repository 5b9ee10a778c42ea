"""Who can open a link, as far as its address tells."""

from enum import Enum, auto
from ipaddress import ip_address
from urllib.parse import urlsplit


class Reach(Enum):
    THIS_COMPUTER = auto()
    THIS_NETWORK = auto()
    ANYONE = auto()


def reach_of(url: str) -> Reach:
    host = (urlsplit(url).hostname or "localhost").rstrip(".")
    try:
        address = ip_address(host)
    except ValueError:
        if host == "localhost" or host.endswith(".localhost"):
            return Reach.THIS_COMPUTER
        is_local = "." not in host or host.endswith((".local", ".lan", ".internal", ".home.arpa"))
        return Reach.THIS_NETWORK if is_local else Reach.ANYONE
    if address.is_loopback or address.is_unspecified:
        return Reach.THIS_COMPUTER
    return Reach.ANYONE if address.is_global else Reach.THIS_NETWORK
