from pathlib import Path

import pytest

from exactobs.formats import Options, load


@pytest.fixture
def shared():
    folder = Path(__file__).parents[3] / "shared"
    if not folder.is_dir():
        pytest.skip("the folder of shared test data is not beside the checkout")
    return folder


@pytest.fixture
def saved(tmp_path):
    """Write a file and give its path."""

    def write(name, content):
        path = tmp_path / name
        path.unlink(missing_ok=True)  # truncating instead makes some file systems flush
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def read(saved):
    """Write a file and load it as a problem."""
    return lambda name, content, **options: load(saved(name, content), Options(**options))
