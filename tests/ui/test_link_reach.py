"""Whether the Exercises page warns about the link that it offers."""

import pytest

from tmda.ui.views.teach.link_reach import Reach, reach_of


@pytest.mark.parametrize(
    ("reach", "hosts"),
    [
        (Reach.THIS_COMPUTER, "localhost LOCALHOST. app.localhost 127.0.0.2 [::1] 0.0.0.0"),
        (Reach.THIS_NETWORK, "192.168.1.5 10.0.0.1 [fd00::1] laptop laptop.local"),
        (Reach.ANYONE, "example.org localhost.example.org"),
    ],
)
def test_an_address_tells_who_can_open_it(reach, hosts):
    assert {reach_of(f"http://{host}:8501/exercises") for host in hosts.split()} == {reach}
