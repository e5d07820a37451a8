"""Every example in the README and the docs, and the notebooks.

A toml block is a problem; if its first line is `# NAME.toml` it is saved for later commands. In a
console block each `$` line must succeed, and the lines under it, where `...` stands for any
others, must be its output.
"""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import nbclient
import nbformat
import pytest

import exactobs as xo
from tests.support import ROOT, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def console(block):
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        program, *arguments = shlex.split(command, comments=True)
        if "--pdf" in arguments and not shutil.which("pdflatex") and not os.environ.get("CI"):
            pytest.skip("pdflatex is absent")
        if program == "python":
            printed = subprocess.check_output([sys.executable, *arguments], text=True)
        else:
            result = run(*arguments)
            assert (program, result.exit_code) == ("exactobs", 0), (command, result.output)
            printed = result.stdout
        pattern = "".join(
            "(?:.*\n)*" if x == "..." else re.escape(x) + "\n" for x in shown.splitlines()
        )
        assert not shown.strip() or re.fullmatch(pattern, printed), (command, printed)


def python(block):
    if ">>>" in block:
        examples = doctest.DocTestParser().get_doctest(block, {}, "example", None, 0)
        assert not doctest.DocTestRunner().run(examples).failed
    else:
        exec(block, {})


def toml(block):
    named = re.match(r"# ([\w-]+\.toml)\n", block)
    path = Path(named[1] if named else "example.toml")
    path.write_text(block)
    assert set(xo.certify(path).expectations.values()) <= {"met"}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run_and_links_lead_somewhere(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = page.read_text()
    for target in re.findall(r"\]\(([\w./-]+\.\w+|[\w-]+/)(?:#[\w-]*)?\)", BLOCK.sub("", text)):
        assert (page.parent / target).exists(), target
    runners = {"console": console, "python": python, "toml": toml}
    for language, block in BLOCK.findall(text):
        assert language in (*runners, "text", "sh")
        if language in runners:
            runners[language](block)


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.stem)
def test_notebooks_run_and_their_typeset_output_is_current(path, tmp_path, monkeypatch):
    def typeset(notebook):
        outputs = (o for cell in notebook.cells for o in cell.get("outputs", []))
        return [o["data"]["text/markdown"] for o in outputs if "text/markdown" in o.get("data", {})]

    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    notebook = nbformat.read(path, as_version=4)
    stored = typeset(notebook)
    nbclient.NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    assert stored
    assert typeset(notebook) == stored
