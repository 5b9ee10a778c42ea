"""A file is written whole or not at all."""

import pytest

from tmda import InputError
from tmda.host.output import open_output


def test_a_file_is_written_whole_or_not_at_all(tmp_path):
    path = tmp_path / "front.csv"
    with open_output(path) as file:
        file.write("old ü")

    def interrupted():
        with open_output(path) as file:
            file.write("new")
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        interrupted()
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_text("utf-8") == "old ü"
    with pytest.raises(InputError, match="Cannot write"), open_output(tmp_path / "no" / "file"):
        pass


def test_output_for_a_locked_file_is_kept_under_another_name(tmp_path, monkeypatch):
    def locked(*_):
        raise PermissionError(13, "Access is denied")

    for name in ("front.csv", "front-2.csv"):
        (tmp_path / name).write_text("old")
    monkeypatch.setattr("os.replace", locked)
    with (
        pytest.raises(InputError, match=r"front-3\.csv"),
        open_output(tmp_path / "front.csv") as file,
    ):
        file.write("new")
    saved = {file.name: file.read_text() for file in tmp_path.iterdir()}
    assert saved == {"front.csv": "old", "front-2.csv": "old", "front-3.csv": "new"}
