"""What a referee must read: the files that `check` names are all that ran, and they are few."""

import ast
import json
import re
import shutil
import subprocess
import sys
from contextvars import copy_context
from pathlib import Path
from random import Random

import pytest

import exactobs as xo
from exactobs import checker
from exactobs.checker import certificate, general
from exactobs.checker.command import check_file
from exactobs.checker.sources import relied_on
from tests.soundness.mutants import FILES, ROOT

CLAIMS = ["stable", "observable", "detectable", "controllable", "stabilizable"]
NOT_COUNTED = {"command.py", "sources.py", "summary.py"}
PLAIN = {  # A, C, the time, and whether the pair is observable and detectable
    "seen": ("[0 1; -2 -3]", "[1 0]", "continuous", [True, True]),
    "deadbeat": ("[0 1; 0 0]", "[1 0]", "discrete", [True, True]),
    "fading": ("[1 0 0; 1 -1 2; 0 -1 -1]", "[1 0 0]", "continuous", [False, True]),
    "shrinking": ("[2 0 0; 1 0 1/3; 0 -1 1/2]", "[1 0 0]", "discrete", [False, True]),
    "swinging": ("[1 0 0; 1 0 1; 0 -2 0]", "[1 0 0]", "continuous", [False, False]),
    "growing": ("[1 0 0; 1 1 1; 0 1 0]", "[1 0 0]", "discrete", [False, False]),
}
OTHERS = {
    "sampled": ({"A": "[-1 1; 0 -2]", "C": "[1 0]", "time": "continuous", "sample": 1}, CLAIMS[:3]),
    "symbols": ({"A": "[a 1; 0 b]", "C": "[0 1]", "time": "continuous"}, CLAIMS[:3]),
    "every claim": ({"A": "[1 1; 0 2]", "B": "[0; 1]", "C": "[1 0]", "time": "discrete"}, None),
    "a network": ("ring", None),
}


def certified(problem, claims):
    return json.loads(xo.certify(problem, claims).json())


def plain(name):
    A, C, time, verdicts = PLAIN[name]
    data = certified({"A": A, "B": C.replace(" ", ";"), "C": C, "time": time}, CLAIMS)
    holds = {claim["kind"]: claim["holds"] for claim in data["claims"]}
    assert [holds["observable"], holds["detectable"]] == verdicts
    return data


def check(data, folder, capsys):
    """The files that `check` names, their stated total, and the files in which a function ran."""
    certified(*OTHERS["symbols"])  # much else is loaded in this process
    (folder / "c.json").write_text(json.dumps(data))
    ran, before = set(), sys.getprofile()
    sys.setprofile(lambda frame, event, arg: ran.add(frame.f_code.co_filename))
    try:
        assert check_file(str(folder / "c.json"), 600) == 0
    finally:
        sys.setprofile(before)
    total, listed = re.search(r"decided by (\d+) lines([^(]*)", capsys.readouterr().out).groups()
    inside = {Path(f).relative_to(ROOT).as_posix() for f in ran if Path(f).is_relative_to(ROOT)}
    return set(re.findall(r"[\w/]+\.py", listed)), int(total), inside - NOT_COUNTED


def lines(files):
    return sum((ROOT / file).read_bytes().count(b"\n") for file in files)


def verify_with_only(files, data, folder):
    """In a process that sees neither the package nor any library. Returns what it imported."""
    for file in files:
        (folder / "few" / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / file, folder / "few" / file)
    program = (
        "import sys; sys.path.insert(0, '.'); import few; few.verify(few.parse(input()));"
        "print(sum(name.split('.')[0] == 'few' for name in sys.modules))"
    )
    command = [sys.executable, "-I", "-S", "-c", program]
    done = subprocess.run(
        command, input=json.dumps(data), cwd=folder, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return int(done.stdout)


@pytest.mark.parametrize("name", PLAIN)
def test_a_plain_certificate_is_decided_by_600_lines(name, tmp_path, capsys):
    data = plain(name)
    named, total, ran = check(data, tmp_path, capsys)
    assert named == ran | {"__init__.py"}
    assert total == lines(named) <= 600
    assert verify_with_only(named, data, tmp_path) == len(named)


@pytest.mark.parametrize("name", OTHERS)
def test_any_other_names_all_that_ran_and_no_more_than_it_imports(name, tmp_path, capsys):
    data = certified(*OTHERS[name])
    named, total, ran = check(data, tmp_path, capsys)
    assert "general.py" in ran <= named
    assert total == lines(named)
    assert verify_with_only(named, data, tmp_path) == len(named)


def test_no_function_imports_a_file_of_the_checker_but_through_load():
    for file in FILES:
        for scope in ast.walk(ast.parse((ROOT / file).read_text("utf-8"))):
            if isinstance(scope, ast.FunctionDef):
                found = [x for x in ast.walk(scope) if isinstance(x, ast.ImportFrom) and x.level]
                assert not found, f"{file}: {scope.name}"


def test_the_manual_states_the_size_of_the_plain_check():
    files = relied_on([])
    page = (ROOT.parents[1] / "docs" / "soundness.md").read_text("utf-8")
    assert f"| {len(files)} | {sum(files.values())} |" in page


def accepts(verify, data):
    try:
        copy_context().run(verify, data)
    except (checker.Rejected, *certificate.MALFORMED):
        return False
    return True


def places(value):
    """Each container within a JSON value, with each of its keys."""
    for key in value if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


@pytest.mark.parametrize("name", PLAIN)
def test_the_two_arithmetics_accept_the_same_damaged_certificates(name):
    rng, text, outcomes = Random(0), json.dumps(plain(name)), set()
    for _ in range(150):
        data = json.loads(text)
        data["claims"] = [rng.choice(data["claims"])]
        part, key = rng.choice(list(places(data)))
        numbers = ["0", "1", "-1", "2", "1/2"] if isinstance(part[key], str) else [0, 1, 2]
        part[key] = rng.choice([*numbers, *numbers, [], {}, True, "1.0", "1e0"])
        accepted = accepts(certificate.verify_plain, data)
        assert accepted == accepts(general.verify, data), data
        outcomes.add(accepted)
    assert outcomes == {True, False}
