"""`tmda app`: the address that it prints, and the settings that it hands to Streamlit."""

import json
import os
import re
import subprocess
import urllib.request

import pytest

from tests.app_server import running_app
from tmda.ui.server.launcher import as_defaults


@pytest.mark.slow
def test_the_printed_address_opens_under_a_base_path():
    environment = os.environ | {"STREAMLIT_SERVER_BASE_URL_PATH": "course/tmda"}
    options = {"env": environment, "stdout": subprocess.PIPE, "text": True}
    with running_app(path="/course/tmda", **options) as server:
        address = re.search(r"running at (\S+)\. ", server.output.readline())[1]
        assert address == f"{server.url}/"
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(address) as response:
            assert response.status == 200


def test_a_list_stays_whole_whether_or_not_its_option_can_be_repeated():
    sizes, origins = ["2rem", "1rem"], ["http://127.0.0.1:1", "http://127.0.0.1:2"]
    settings = {"theme": {"headingFontSizes": sizes}, "server": {"corsAllowedOrigins": origins}}
    defaults = as_defaults(settings)
    assert json.loads(defaults["theme_headingFontSizes"]) == sizes
    assert defaults["server_corsAllowedOrigins"] == origins
