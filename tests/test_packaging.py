"""The package works away from the checkout, and the book keeps its own rules."""

import ast
import json
import os
import re
import shutil
import site
import subprocess
import sys
from pathlib import Path

import pytest

import light_spanners as ls

ROOT = Path(__file__).parent.parent
NOTEBOOKS = sorted(ROOT.glob("nbs/*/*.ipynb"))
USE = """
import sys
sys.modules.update(nbdev=None, fastcore=None, IPython=None)
import light_spanners as ls
assert ls.__file__.startswith(sys.argv[1]), ls.__file__
assert len(ls.light_spanner(([0, 1, 0], [1, 2, 2], [1, 1, 2]), 1.5, method="greedy").edges) == 2
assert "matplotlib" not in sys.modules and "networkx" not in sys.modules
"""


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_it_installs_and_runs_outside_the_checkout(tmp_path, route):
    source, target = tmp_path / "source", tmp_path / "site"
    shutil.copytree(
        ROOT / "light_spanners", source / "light_spanners", ignore=shutil.ignore_patterns("__pycache__")
    )
    for name in ("setup.py", "settings.ini", "pyproject.toml", "MANIFEST.in", "README.md"):
        shutil.copy(ROOT / name, source)
    if route == "wheel":
        run(sys.executable, "-m", "build", source)
        (requirement,) = source.glob("dist/*.whl")
    else:
        for step in ("init", "add .", "-c user.name=test -c user.email=test@example.org commit -m copy"):
            run("git", *step.split(), cwd=source)
        requirement = f"git+{source.as_uri()}"
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--target", target, requirement)

    path = os.pathsep.join([str(target), *site.getsitepackages()])
    environment = os.environ | {"PYTHONPATH": path, "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    first, second = (
        run(sys.executable, "-S", "-c", USE, target, cwd=tmp_path, env=environment) for _ in range(2)
    )
    assert "compiling" in first.stderr and second.stderr == ""
    assert (
        run(sys.executable, "-S", target / "bin/light-spanners", "--version", env=environment).stdout.strip()
        == ls.__version__
    )


def test_it_imports_where_nothing_can_be_cached():
    script = "import numba.core.caching as c; c.CacheImpl._locator_classes = []; import light_spanners; print('ok')"
    assert run(sys.executable, "-c", script).stdout == "ok\n"


def test_the_public_names_are_those_in_the_reference():
    documented = re.findall(r"auto(?:function|class):: (\w+)", (ROOT / "docs/api.rst").read_text())
    assert sorted(documented) == sorted(ls.__all__) == sorted(name for name in vars(ls) if name[0] != "_")


def code_cells(path):
    return [
        "".join(cell["source"])
        for cell in json.loads(path.read_text())["cells"]
        if cell["cell_type"] == "code"
    ]


def test_imports_follow_the_reading_order():
    seen = set()
    for path in NOTEBOOKS:
        code = "\n".join(code_cells(path))
        imports = [node for node in ast.walk(ast.parse(code)) if isinstance(node, ast.ImportFrom)]
        for node in (node for node in imports if node.module.startswith("light_spanners")):
            assert node.module in seen or all(f"{node.module}.{name.name}" in seen for name in node.names), (
                path.name,
                node.module,
            )
        seen.update(f"light_spanners.{name}" for name in re.findall(r"default_exp (\S+)", code))


def test_cells_are_short_and_notebooks_small():
    lengths = [(cell.count("\n") + 1, path.name) for path in NOTEBOOKS for cell in code_cells(path)]
    assert [row for row in lengths if row[0] > 80] == []
    assert sum(length < 25 for length, _ in lengths) > len(lengths) / 2
    assert max(path.stat().st_size for path in NOTEBOOKS) < 1_000_000
