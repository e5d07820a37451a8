"""Output files are written whole or not at all, and never over an input."""

import os
import stat

import pytest

from exactobs.errors import InputError
from exactobs.formats import check_output, load, write_file


def test_no_name_of_an_input_is_written(saved, tmp_path):
    matrix = saved("A.csv", "1")
    problem = load(saved("p.toml", "A = {file = 'A.csv'}"))
    (tmp_path / "soft").symlink_to(matrix)
    (tmp_path / "hard").hardlink_to(matrix)
    for name in ("p.toml", "A.csv", "soft", "hard"):
        with pytest.raises(InputError, match="it is an input"):
            write_file(tmp_path / name, "x", problem.files)
    assert matrix.read_text() == "1"


def test_links_and_permissions_are_kept(saved, tmp_path):
    target = saved("target", "old")
    target.chmod(0o640)
    (tmp_path / "link").symlink_to(target)
    write_file(tmp_path / "link", "new")
    assert (target.read_text(), stat.S_IMODE(target.stat().st_mode)) == ("new", 0o640)
    write_file(tmp_path / "fresh", b"x")
    assert (tmp_path / "fresh").stat().st_mode == saved("usual", "").stat().st_mode


def test_an_interrupted_write_leaves_the_old_file_alone(saved, tmp_path, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    target = saved("target", "old")
    monkeypatch.setattr(os, "fsync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        write_file(target, "new")
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("target", "old")]


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    write_file(pipe, "through")
    assert (os.read(reader, 20), pipe.is_fifo()) == (b"through", True)
    os.close(reader)


def test_standard_output(capfd):
    write_file("/dev/stdout", "text")
    assert capfd.readouterr().out == "text"


@pytest.mark.parametrize(("name", "cause"), [(".", "a directory"), ("no/x", "does not exist")])
def test_unwritable_places(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        check_output(tmp_path / name)
