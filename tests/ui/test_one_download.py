"""Every file leaves the app by widgets/download.py. tests/browser/test_downloads.py says why."""

import re
from pathlib import Path

import tmda

UI = Path(tmda.__file__).parent / "ui"


def test_no_page_has_a_download_of_its_own():
    own_way = re.compile(r"\.download_button\(|media_file_mgr|media\.serve\(")
    users = {file.name for file in UI.rglob("*.py") if own_way.search(file.read_text("utf-8"))}
    assert users == {"download.py", "media.py"}
