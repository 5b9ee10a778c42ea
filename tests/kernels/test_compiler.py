"""The disk cache, and loading from it while another thread compiles."""

import hashlib
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numba
import pytest
from numba import types

import tmda
from tmda.kernels.runtime import cache, compiler
from tmda.kernels.runtime.compiler import Kernel
from tmda.kernels.runtime.intrinsics import intrinsic


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "chosen"))
    cache._folder.cache_clear()
    yield
    cache._folder.cache_clear()


def run_as_new_process(function):
    """What the function makes of 10, and whether it had to be compiled."""
    compiles = []
    return Kernel(function).bind((10,), lambda: compiles.append(True))(), bool(compiles)


def adding(amount):
    """Each amount stands for one version of a kernel's source."""
    return lambda number: number + amount


@pytest.mark.slow
def test_the_cache_is_used_until_any_kernel_file_changes(tmp_path):
    shutil.copytree(
        Path(tmda.__file__).parent, tmp_path / "tmda", ignore=shutil.ignore_patterns("__pycache__")
    )
    script = """
from tmda.kernels.runtime.compiler import Kernel
Kernel(lambda: 1).bind((), lambda: print("compiling"))()
"""

    def compiles():
        command = [sys.executable, "-c", script]
        return "compiling" in subprocess.check_output(command, cwd=tmp_path, text=True)

    assert compiles()
    assert not compiles()
    with open(tmp_path / "tmda/kernels/structures/heap.py", "a") as other_file:
        other_file.write("# edited\n")
    assert compiles()


@pytest.mark.parametrize("failing", ["write_bytes", "replace"])
def test_a_failed_write_does_not_pass_old_code_off_as_new(failing, monkeypatch):
    def full_disk(*_):
        raise OSError("No space left on device")

    assert run_as_new_process(adding(1)) == (11, True)
    monkeypatch.setattr(cache, "_SOURCES", hashlib.sha256(b"edited"))
    with monkeypatch.context() as patch:
        patch.setattr(Path, failing, full_disk)
        assert run_as_new_process(adding(2)) == (12, True)
    assert run_as_new_process(adding(2)) == (12, True)
    assert run_as_new_process(adding(2)) == (12, False)
    assert len(list(cache._folder().iterdir())) == 1


def test_a_damaged_file_is_compiled_again():
    run_as_new_process(adding(1))
    (file,) = cache._folder().iterdir()
    stored = bytearray(file.read_bytes())
    stored[stored.index(b"cpython")] ^= 1
    file.write_bytes(stored)
    assert run_as_new_process(adding(1)) == (11, True)


def test_read_only_folders_are_each_tried_once(tmp_path, monkeypatch):
    tried = []

    def refuse(path):
        tried.append(path.parent)
        raise PermissionError

    monkeypatch.setattr(Path, "touch", refuse)
    monkeypatch.setattr(Path, "mkdir", lambda *_, **__: None)
    monkeypatch.setattr(tempfile, "TemporaryFile", None)  # it is this that hangs on Windows
    assert run_as_new_process(adding(1)) == (11, True)
    assert run_as_new_process(adding(1)) == (11, True)
    assert len(tried) == len(set(tried)) == 3
    assert tried[0].parent == tmp_path / "chosen"


def test_a_chosen_folder_that_cannot_be_made_gives_way_to_the_package(tmp_path):
    (tmp_path / "chosen").write_text("a file")
    assert cache._folder() == Path(tmda.__file__).parent / "kernels/__pycache__"


def test_a_kernel_loads_while_another_compiles():
    run_as_new_process(adding(1))
    compiling, loaded = threading.Event(), threading.Event()

    @intrinsic
    def stall(_):
        """Holds up an early pass until a load waits, and a late one until that load is done."""
        if not compiling.is_set():
            compiling.set()
            deadline = time.monotonic() + 60
            while not compiler._turns.waiting and time.monotonic() < deadline:
                time.sleep(0.001)

        def emit(context, *_):
            return context.get_constant(types.boolean, loaded.wait(60))

        return types.boolean(), emit

    def slow_to_compile(number):
        return stall()

    with ThreadPoolExecutor(1) as executor:
        slow = executor.submit(run_as_new_process, slow_to_compile)
        assert compiling.wait(60)
        assert run_as_new_process(adding(1)) == (11, False)
        loaded.set()
        assert slow.result() == (True, True)


@pytest.mark.slow
@pytest.mark.parametrize("steps", ["own(); ours(); own()", "ours(); own(); ours()"])
def test_a_users_own_numba_code_runs_beside_the_kernels(steps, tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    script = f"""
import numba
import numpy as np

def own():
    @numba.njit
    def spread(values):
        return max(values.max(), 0.5) - min(values.min(), 0.25, 9) + np.sqrt(values**2).sum()
    print(spread(np.array([1.0, 2.0])))

def ours():
    from tmda.kernels.runtime.compiler import Kernel
    print(Kernel(lambda number: max(number, 3) + 1).bind((10,), lambda: None)())

{steps}
"""
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    wanted = {"own()": "4.75", "ours()": "11"}
    assert printed.split() == [wanted[step] for step in steps.split("; ")]
