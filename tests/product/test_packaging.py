"""The package works when installed away from the checkout, and the benchmarks run."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.support import ROOT

PIP = [sys.executable, "-m", "pip", "-q"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_installed_copy_certifies_the_ring(route, tmp_path):
    source, target = tmp_path / "source", tmp_path / "site"
    shutil.copytree(
        ROOT / "exactobs", source / "exactobs", ignore=shutil.ignore_patterns("__pycache__")
    )
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, source)
    if route == "wheel":
        subprocess.run([*PIP, "wheel", *OFFLINE, "-w", tmp_path, source], check=True)
        (package,) = tmp_path.glob("*.whl")
    else:
        git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.org"]
        for step in (["init", "-q"], ["add", "."], ["commit", "-qm", "copy"]):
            subprocess.run([*git, *step], check=True)
        package = f"git+{source.as_uri()}"
    install = [*PIP, "install", *OFFLINE, "--no-compile"]
    subprocess.run([*install, "--target", target, package], check=True)
    away = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(target)}, "text": True}
    where = subprocess.check_output(
        [sys.executable, "-c", "import exactobs; print(exactobs.__file__)"], **away
    )
    assert where.startswith(str(target))
    report = subprocess.check_output(
        [sys.executable, target / "bin" / "exactobs", "certify", "ring"], **away
    )
    assert "Expectations met: 12 of 12" in report


def test_benchmarks_run_at_tiny_sizes(tmp_path):
    line = [
        sys.executable,
        "-m",
        "benchmarks",
        "--quick",
        "--only",
        "small",
        "searches",
        "--plot",
        tmp_path / "growth.png",
    ]
    assert "order 17; optimal" in subprocess.check_output(line, cwd=ROOT, text=True)
    assert (tmp_path / "growth.png").exists()
