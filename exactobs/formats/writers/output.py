"""Writing files: atomically, and never over an input."""

from __future__ import annotations

import errno
import os
import shutil
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ...errors import InputError
from ...messages import plain

Name = str | os.PathLike[str]


def check_output(path: Name, inputs: Iterable[Path] = ()) -> None:
    """Raise what `write_file` would, before any long work is done."""
    if "\0" in os.fspath(path) or not os.fspath(path):
        raise _refusal(path, "not a usable file name")
    if os.path.isdir(path) or os.fspath(path).endswith(os.sep):
        raise _refusal(path, "it is a directory")
    if os.path.isfile(path):
        for other in inputs:
            if os.path.exists(other) and os.path.samefile(path, other):
                raise _refusal(path, "it is an input; choose another name")
    if _standard_stream(path) is not None:
        return
    if os.path.exists(path) and not os.access(path, os.W_OK):
        raise _refusal(path, os.strerror(errno.EACCES))
    if not _is_special(path):
        folder = os.path.dirname(os.path.realpath(path))
        if not os.path.isdir(folder):
            raise _refusal(path, "its directory does not exist")
        if not os.access(folder, os.W_OK | os.X_OK):
            raise _refusal(path, "its directory is not writable")


def write_file(path: Name, content: str | bytes, inputs: Iterable[Path] = ()) -> None:
    """A link is followed, and a device or pipe is written to; neither is replaced."""
    check_output(path, inputs)
    data = content.encode() if isinstance(content, str) else content
    try:
        if (descriptor := _standard_stream(path)) is not None:
            sys.stdout.flush()
            with open(descriptor, "wb", closefd=False) as stream:
                stream.write(data)
        elif _is_special(path):
            Path(path).write_bytes(data)
        else:
            _replace(Path(os.path.realpath(path)), data)
    except BrokenPipeError:
        raise  # the reader has left, which is no fault of the input
    except OSError as error:
        raise _refusal(path, error.strerror or "unknown cause") from None


def _refusal(path: Name, cause: str) -> InputError:
    return InputError(f"cannot write {plain(os.fspath(path), 300)}: {cause}")


def _is_special(path: Name) -> bool:
    return os.path.exists(path) and not os.path.isfile(path)


def _standard_stream(path: Name) -> int | None:
    """/dev/stdout may lead to a regular file, which the shell has open and we must keep."""
    for descriptor in (1, 2):
        with suppress(OSError):
            if os.path.samestat(os.stat(path), os.fstat(descriptor)):
                return descriptor
    return None


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".exactobs-{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
