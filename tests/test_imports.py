"""Imports flow one way, as docs/architecture.md says."""

import ast
import re
import subprocess
import sys
from graphlib import TopologicalSorter
from itertools import count
from pathlib import Path

import pytest

import tmda

PACKAGE = Path(tmda.__file__).parent
# A part may import those in earlier rows, and none in its own row or later.
LAYERS = [
    ["errors", "limits", "notes", "wording", "algorithms"],
    ["nodes", "costs", "host", "maps"],
    ["graph"],
    ["analysis", "generate"],
    ["result"],
    ["formats"],
    ["samples"],
    ["textbook", "kernels"],
    ["solving"],
    ["teaching"],
    ["web"],
    ["ui", "checking"],  # in one row, so that the app can never run a visitor's code
    ["cli", "__init__"],
    ["__main__"],
]
LEVEL = {part: level for level, parts in enumerate(LAYERS) for part in parts}
ONLY_IN = {"streamlit": "ui", "numba": "kernels", "llvmlite": "kernels", "distributed": "solving"}

# The one exception: the methods that display a graph, a result or a trace import web/notebook/.
DISPLAYED = {PACKAGE / name for name in ("graph.py", "result.py", "textbook/tracing.py")}


def is_display_import(file, node):
    is_in_a_method = isinstance(node, ast.ImportFrom) and node.col_offset > 0
    return file in DISPLAYED and is_in_a_method and node.module.startswith("tmda.web.notebook.")


def imports_of(file):
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if is_display_import(file, node):
            continue
        if isinstance(node, ast.Import):
            yield from (name.name.split(".") for name in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from ([*node.module.split("."), name.name] for name in node.names)


def is_ours(name):
    """The version is a constant, which the package has before it imports any part."""
    return name[0] == "tmda" and name[-1] != "__version__"


def test_each_part_imports_only_earlier_ones():
    for file in PACKAGE.rglob("*.py"):
        part = file.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for library, *inner in imports_of(file):
            assert ONLY_IN.get(library, part) == part, f"{file} imports {library}"
            if is_ours([library, *inner]) and inner and inner[0] != part:
                assert LEVEL[inner[0]] < LEVEL[part], f"{file} imports tmda.{inner[0]}"


def test_every_part_has_a_layer():
    parts = {file.relative_to(PACKAGE).parts[0] for file in PACKAGE.rglob("*.py")}
    assert {part.removesuffix(".py") for part in parts} == set(LEVEL)


def test_no_modules_or_folders_import_each_other_in_a_circle():
    """In each folder, a subfolder counts as one part, with the imports of all that it holds."""
    files = {f.relative_to(PACKAGE.parent).with_suffix("").parts: f for f in PACKAGE.rglob("*.py")}

    def module_of(name):
        """The imported name is a module, a package, or else something inside one."""
        guesses = (*name,), (*name, "__init__"), (*name[:-1],), (*name[:-1], "__init__")
        return next(guess for guess in guesses if guess in files)

    order = TopologicalSorter()
    for module, file in files.items():
        for needed in {module_of(name) for name in imports_of(file) if is_ours(name)}:
            if needed != module:
                depth = next(n for n in count(1) if module[:n] != needed[:n])
                order.add("/".join(module[:depth]), "/".join(needed[:depth]))
    ready = list(order.static_order())  # a CycleError names the circle
    assert ready.index("tmda/kernels/structures") < ready.index("tmda/kernels/preprocessing")


def test_the_kernels_runtime_knows_no_search():
    for file in (PACKAGE / "kernels" / "runtime").glob("*.py"):
        rooms = {name[2] for name in imports_of(file) if name[:2] == ["tmda", "kernels"]}
        assert rooms <= {"runtime"}, file


def test_streamlits_internals_are_used_in_one_folder_and_listed_for_upgrades():
    internal = re.compile(r"\bst\._|streamlit\.(runtime|web|components\.v1)\b|import net_util")
    upgrades = (PACKAGE.parent / "docs" / "architecture.md").read_text("utf-8")
    for file in PACKAGE.rglob("*.py"):
        if internal.search(file.read_text("utf-8")):
            name = file.relative_to(PACKAGE).as_posix()
            assert name.startswith("ui/server/"), name
            assert f"`{name}`" in upgrades


@pytest.mark.parametrize(
    ("script", "unwanted"),
    [
        ("import tmda.cli.solve", {"numba", "streamlit", "pandas", "pyarrow", "networkx"}),
        ("import tmda", {"tmda.web", "tmda.teaching", "jinja2", "plotly"}),
        ("import tmda.web.notebook.display, tmda.cli.check", {"streamlit", "numba", "plotly"}),
        ("import tmda.cli.export, tmda.cli.worksheet, tmda.cli.site", {"streamlit"}),
        ("import tmda.web.player.recording", {"tmda.formats", "tmda.solving", "tmda.checking"}),
        ("import tmda.ui.views.step_through.page", {"numba"}),
    ],
)
def test_slow_libraries_load_only_when_needed(script, unwanted):
    command = [sys.executable, "-c", f"{script}; import sys; print(*sys.modules)"]
    assert not unwanted & set(subprocess.check_output(command, text=True).split())


def test_the_public_names_stay():
    functions = {"from_dataframe", "from_networkx", "read", "solve", "solve_many", "trace"}
    assert set(tmda.__all__) == functions | {
        "solve_all",
        "check",
        "Graph",
        "InputError",
        "Path",
        "Result",
    }
    assert all(getattr(tmda, name).__name__ == name for name in tmda.__all__)
    assert {*tmda.__all__, "samples"} <= set(dir(tmda))
    subprocess.run([sys.executable, "-c", "import tmda; tmda.samples.load('decoy')"], check=True)
