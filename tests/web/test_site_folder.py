"""Writing the site's folder loses nothing that tmda did not write."""

import io
import json
import subprocess
import sys
import zipfile

import pytest
from click.testing import CliRunner

from tmda import InputError
from tmda.cli import main
from tmda.web.site.folder import LIST_NAME, write_folder, zipped_folder

FIRST = {"index.html": b"one\n", "graph-a.html": b"a\n", "graph-b.html": b"b\n"}
SECOND = {"index.html": b"two\n", "graph-c.html": b"c\n"}


def contents(folder):
    files = (file for file in folder.rglob("*") if file.is_file() and file.name != LIST_NAME)
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}


def add(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


@pytest.mark.parametrize("start", ["written", "unzipped", "checked out on Windows"])
def test_an_update_removes_its_own_old_pages_and_keeps_the_teachers_files(tmp_path, start):
    folder = tmp_path / "course"
    if start == "unzipped":
        zipfile.ZipFile(io.BytesIO(zipped_folder(FIRST, "course"))).extractall(tmp_path)
    else:
        write_folder(FIRST, folder)
    if start == "checked out on Windows":
        add(folder, {name: text.replace(b"\n", b"\r\n") for name, text in FIRST.items()})
    theirs = {"homework.html": b"h", "slides/1.pdf": b"s", "graph-b.html": b"edited"}
    add(folder, theirs)
    write_folder(SECOND, folder)
    assert contents(folder) == SECOND | theirs


@pytest.mark.parametrize("name", ["index.html", "graph-c.html", "graph-c.html/notes.txt"])
def test_an_edited_or_added_file_in_the_way_stops_the_whole_update(tmp_path, name):
    write_folder(FIRST, tmp_path)
    add(tmp_path, {name: b"mine"})
    with pytest.raises(InputError, match=f"{name.split('/')[0]} has been edited or added"):
        write_folder(SECOND, tmp_path)
    assert contents(tmp_path) == FIRST | {name: b"mine"}


def test_an_interrupted_update_can_be_repeated(tmp_path):
    write_folder(FIRST, tmp_path)
    add(tmp_path, {"index.html": SECOND["index.html"]})
    write_folder(SECOND, tmp_path)
    assert contents(tmp_path) == SECOND


KILLED = """
import os, pathlib, sys
from tmda.web.site.folder import write_folder
left = int(sys.argv[1])
def sync_or_die(_):
    global left
    if (left := left - 1) < 0:
        os._exit(9)
os.fsync = sync_or_die
write_folder({"index.html": sys.argv[2].encode(), "new.html": b"n"}, pathlib.Path())
"""


@pytest.mark.parametrize("is_update", [False, True])
@pytest.mark.parametrize("files_written", range(4))
def test_a_killed_run_is_cleared_up_by_one_with_other_pages(tmp_path, is_update, files_written):
    if is_update:
        write_folder(FIRST, tmp_path)
    for text, written in [("killed once", files_written), ("killed twice", 1)]:
        killed = subprocess.run([sys.executable, "-c", KILLED, str(written), text], cwd=tmp_path)
        assert killed.returncode == 9
    write_folder(SECOND, tmp_path)
    assert contents(tmp_path) == SECOND
    assert "pending" not in json.loads((tmp_path / LIST_NAME).read_text())


def test_a_fresh_clone_counts_as_empty(tmp_path):
    add(tmp_path, {".git/HEAD": b"ref"})
    write_folder(FIRST, tmp_path)
    assert contents(tmp_path) == FIRST | {".git/HEAD": b"ref"}


def test_a_list_of_version_1_is_read_and_reaches_nothing_outside_the_folder(tmp_path):
    # The SHA-256 of "abc".
    digest = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
    files = {"old.html": digest, "../thesis.tex": digest}
    listed = json.dumps({"format": "tmda-site", "format_version": 1, "files": files}).encode()
    add(tmp_path, {"thesis.tex": b"abc", "site/old.html": b"abc", f"site/{LIST_NAME}": listed})
    write_folder({}, tmp_path / "site")
    assert contents(tmp_path) == {"thesis.tex": b"abc"}


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"out/index.html": b"mine"}, "has files that tmda site did not write"),
        ({"out/.notes": b"mine"}, "has files that tmda site did not write"),
        ({f"out/{LIST_NAME}": b"<<<<<<< HEAD"}, "cannot be read"),
        ({f"out/{LIST_NAME}": b'{"format_version": 2}'}, "A newer version of tmda"),
        ({"out": b"a file"}, "Choose a folder"),
    ],
)
def test_the_command_refuses_anyone_elses_folder(tmp_path, files, message):
    add(tmp_path, files)
    before = sorted(tmp_path.rglob("*"))
    result = CliRunner().invoke(main, ["site", "-o", str(tmp_path / "out")])
    assert result.exit_code == 2
    assert message in result.stderr
    assert sorted(tmp_path.rglob("*")) == before
    assert {name: (tmp_path / name).read_bytes() for name in files} == files


def test_a_graph_with_no_ends_is_named_and_nothing_is_written(tmp_path):
    add(tmp_path, {"roads.csv": b"from,to,time,toll\na,b,1,2\n"})
    result = CliRunner().invoke(
        main, ["site", str(tmp_path / "roads.csv"), "-o", f"{tmp_path}/out"]
    )
    assert "roads.csv: The graph names no source. Give one with -s NODE." in result.stderr
    assert not (tmp_path / "out").exists()
