import pytest

from tmda import InputError, generate, limits
from tmda.formats import Upload
from tmda.ui.server.memory_share import MB, MemoryShare


def test_what_is_held_is_taken_from_the_searches_until_it_is_dropped():
    share, upload = MemoryShare(400), Upload("roads.csv", b"")
    share.hold(upload, 120 * MB, "roads.csv")
    assert (share.megabytes_for_searches(), share.room) == (280, 180 * MB)
    del upload
    assert (share.megabytes_for_searches(), share.room) == (400, 300 * MB)


def test_a_refusal_says_whether_waiting_helps_and_keeps_what_was_there():
    share, first, second = MemoryShare(400), Upload("a", b""), Upload("b", b"")
    share.hold(first, 250 * MB, "a")
    with pytest.raises(InputError, match=r"b needs about 100 MB .* 50 MB to spare now. Try again"):
        share.hold(second, 100 * MB, "b")
    with pytest.raises(InputError, match="allows 300 MB for graphs"):
        share.hold(second, 301 * MB, "b")
    assert share.room == 50 * MB


def test_borrowed_memory_comes_back_after_a_failure():
    share = MemoryShare(400)

    def read_a_faulty_file():
        with share.borrowed(200 * MB, "Reading"):
            assert share.room == 100 * MB
            raise InputError("faulty")

    with pytest.raises(InputError, match="faulty"):
        read_a_faulty_file()
    assert share.room == 300 * MB


def test_nothing_is_borrowed_that_running_searches_have_taken(monkeypatch):
    monkeypatch.setattr("tmda.host.machine.available_memory", lambda: 30 * MB)
    share = MemoryShare(400)
    with pytest.raises(InputError, match="30 MB to spare"), share.borrowed(80 * MB, "Reading"):
        pytest.fail("The block ran.")
    assert share.room == 300 * MB


def test_a_graph_counts_at_least_its_arrays():
    share = MemoryShare(400)
    graph = share.hold_graph(generate.grid(50, 50))
    assert 300 * MB - share.room > graph.tails.nbytes + graph.heads.nbytes + graph.costs.nbytes


def test_a_small_server_takes_smaller_uploads():
    assert MemoryShare(400).upload_megabytes == 50
    assert MemoryShare(100_000).upload_megabytes == limits.UPLOAD_MB
