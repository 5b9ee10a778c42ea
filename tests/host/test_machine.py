"""Memory limits, read from control groups that are laid out in a folder."""

from types import SimpleNamespace

import pytest

from tmda.host import machine
from tmda.host.solve_limits import host_limits

MB = 10**6
V2 = "30 20 0:26 {top} {root} rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate"
V1 = "36 32 0:33 {top} {root} rw,relatime - cgroup cgroup rw,memory"


@pytest.fixture
def lay_out(tmp_path, monkeypatch):
    memory = SimpleNamespace(total=16_000 * MB, available=9_000 * MB)
    monkeypatch.setattr(machine.psutil, "virtual_memory", lambda: memory)
    monkeypatch.setattr(machine, "_PROCESS", tmp_path)

    def write(mount, membership, files, top="/"):
        root = tmp_path / "groups"
        other = "22 1 8:1 / / rw - ext4 /dev/sda1 rw"
        (tmp_path / "mountinfo").write_text(f"{other}\n{mount.format(top=top, root=root)}\n")
        (tmp_path / "cgroup").write_text(membership)
        for name, value in files.items():
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_text(f"{value}\n")

    return write


def test_without_control_groups_the_machine_is_the_limit(lay_out):
    assert (machine.total_memory(), machine.available_memory()) == (16_000 * MB, 9_000 * MB)


def test_a_systemd_service_is_held_to_its_own_limit(lay_out, monkeypatch):
    files = {
        "system.slice/memory.max": "max",
        "system.slice/tmda.service/memory.max": 2_000 * MB,
        "system.slice/tmda.service/memory.high": "max",
        "system.slice/tmda.service/memory.current": 700 * MB,
        "system.slice/tmda.service/memory.stat": f"anon 5\ninactive_file {100 * MB}",
    }
    lay_out(V2, "0::/system.slice/tmda.service\n", files)
    assert (machine.total_memory(), machine.available_memory()) == (2_000 * MB, 1_400 * MB)
    monkeypatch.setenv("TMDA_SOLVES", "2")
    assert host_limits().megabytes <= 500


def test_a_fuller_parent_counts(lay_out):
    files = {
        "users/memory.max": 4_000 * MB,
        "users/memory.current": 3_700 * MB,
        "users/ada/memory.high": 1_000 * MB,
        "users/ada/memory.current": 200 * MB,
    }
    lay_out(V2, "0::/users/ada\n", files)
    assert (machine.total_memory(), machine.available_memory()) == (1_000 * MB, 300 * MB)


def test_a_container_that_sees_only_its_own_group(lay_out):
    files = {
        "memory.limit_in_bytes": 1_000 * MB,
        "memory.usage_in_bytes": 600 * MB,
        "memory.stat": f"inactive_file 1\ntotal_inactive_file {50 * MB}",
    }
    lay_out(V1, "5:cpu:/other\n4:memory:/docker/abc\n", files, top="/docker/abc")
    assert (machine.total_memory(), machine.available_memory()) == (1_000 * MB, 450 * MB)
