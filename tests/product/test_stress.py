"""A full disk, signals, and a cluster that loses its workers."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from exactobs.api import workers
from tests.support import ROOT, run

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and /proc")

COMMAND = [sys.executable, "-m", "exactobs"]
ENDLESS_HUNT = ["hunt", "--given", "observable", "--refute", "detectable", "--tries", "100000000"]
STUCK_IN_FLINT = """
import sys, flint
from exactobs.api import limits
from exactobs.cli import main

def decide(*arguments):
    print("computing", file=sys.stderr, flush=True)
    flint.fmpz(2**1279 - 1).__mul__(2**2203 - 1).factor()

limits.decide = decide
main()
"""


def start(line):
    def defaults():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    options = {"stderr": subprocess.PIPE, "text": True, "start_new_session": True}
    return subprocess.Popen(line, cwd=ROOT, preexec_fn=defaults, **options)


def living(group):
    """The processes of a group that we started, other than those that have ended."""
    found = []
    for path in Path("/proc").glob("[0-9]*/stat"):
        try:
            state, _, its_group = path.read_text().rpartition(")")[2].split()[:3]
        except OSError:
            continue
        if int(its_group) == group and state != "Z":
            found.append(path.parent.name)
    return found


def test_a_full_output_is_one_line_and_status_2(tmp_path):
    certificate, program = tmp_path / "c.json", tmp_path / "checker.pyz"
    run("certify", "ring", "-o", certificate)
    run("checker", "-o", program)
    for line in (
        [*COMMAND, "certify", "ring"],
        [*COMMAND, "check", certificate, certificate],
        [*COMMAND, "--help"],
        [sys.executable, program, certificate],
    ):
        with open("/dev/full", "w") as full:
            done = subprocess.run(line, stdout=full, stderr=subprocess.PIPE, text=True, cwd=ROOT)
        assert done.returncode == 2
        (message,) = done.stderr.splitlines()
        assert "cannot write the output" in message


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_a_long_call_of_flint_and_spares_the_output(number, tmp_path):
    (output := tmp_path / "c.json").write_text("old")
    with start([sys.executable, "-c", STUCK_IN_FLINT, "certify", "ring", "-o", output]) as process:
        try:
            assert "computing" in process.stderr.readline()
            time.sleep(0.2)
            process.send_signal(number)
            assert process.wait(60) == 128 + number
        finally:
            process.kill()
        assert ("interrupted" in process.stderr.read()) == (number == signal.SIGINT)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_no_process_is_left_behind(number):
    with start([*COMMAND, *ENDLESS_HUNT, "--jobs", "2"]) as process:
        try:
            assert any("hunting" in line for line in process.stderr)
            assert len(living(process.pid)) >= 3
        finally:
            process.send_signal(number)
        for _ in range(300):
            if not living(process.pid):
                break
            time.sleep(0.1)
        if left := living(process.pid):
            os.killpg(process.pid, signal.SIGKILL)
        assert not left


def test_a_cluster_without_workers_is_finished_locally(monkeypatch, caplog):
    distributed = pytest.importorskip("distributed", reason="Dask is an extra")
    monkeypatch.setattr(workers, "_PATIENCE_SECONDS", 0.5)
    with distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        worker_dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
    ) as cluster:
        found = workers.results(abs, range(-2000, 0), scheduler=cluster.scheduler_address)
        first = next(found)
        cluster.scale(0)
        cluster.sync(cluster._correct_state)
        assert [first, *found] == list(range(2000, 0, -1))
    assert "no worker left" in caplog.text
