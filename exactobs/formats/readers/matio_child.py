"""A program that unpacks a .mat file with the library mat-io. See `matio_parent`.

    python matio_child.py FILE FOLDER MOST_BYTES [NAME ...]

FOLDER gets a .npy or .npz file for each array, and index.json, which has for each name either
{"file": ...}, {"text": ...}, {"class": ...} or {"error": ...}. Without names, FILE is of version
7.3 and all its variables are read. It imports nothing of exactobs, so that it runs as a file.
"""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

_MEMORY_BYTES = 4 << 30
_TOO_LARGE = "the file unpacks past the limit of 256 MiB"
_SS_PARTS = {"A": "a", "B": "b", "C": "c", "D": "d", "E": "e", "Ts": "Ts", "Delay": "Delay"}


def _stored_sizes(path: str) -> dict[str, int]:
    """About how many bytes each variable of a file of version 7.3 unpacks to."""
    import h5py

    def size(item: Any) -> int:
        return sum(map(size, item.values())) if isinstance(item, h5py.Group) else int(item.nbytes)

    with h5py.File(path, "r") as file:
        return {name: size(file[name]) for name in file if not name.startswith("#")}


def _loaded(path: str, names: list[str]) -> dict[str, Any]:
    """Each name's value, or the exception that it gave: one variable does not spoil the rest."""
    from matio import load_from_mat

    try:
        found = load_from_mat(path, variable_names=list(names), spmatrix=False)
        return {name: found[name] for name in names}
    except Exception as error:
        if len(names) == 1:
            return {names[0]: error}
    return {name: _loaded(path, [name])[name] for name in names}


def _flattened(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    """The value, or the fields of a struct and the parts of an ss object under dotted names."""
    if getattr(value, "classname", None) == "ss":
        try:
            data = value.properties["Data_"].properties
            parts = {part: data[key] for part, key in _SS_PARTS.items()}
        except (AttributeError, KeyError, TypeError):
            yield name, ValueError("it is an array of ss models, or an ss of an unknown layout")
            return
        yield name, value
        for part, member in parts.items():
            yield from _flattened(f"{name}.{part}", member)
    elif hasattr(value, "classname") or not getattr(getattr(value, "dtype", None), "names", None):
        yield name, value
    elif value.size == 1:
        for field in value.dtype.names:
            yield from _flattened(f"{name}.{field}", value.flat[0][field])
    else:
        yield name, value


def _stored(value: Any, stem: Path) -> dict[str, str]:
    """Write an array, and give its entry of the index."""
    import numpy as np
    from scipy import sparse

    if isinstance(value, Exception):
        return {"error": f"could not be read: {value}"}
    if hasattr(value, "classname"):
        return {"class": str(value.classname)}
    if sparse.issparse(value):
        sparse.save_npz(stem.with_suffix(".npz"), value * 1, compressed=False)
        return {"file": f"{stem.name}.npz"}
    if isinstance(value, np.ndarray) and value.dtype.kind in "biufc":
        np.save(stem.with_suffix(".npy"), value * 1 if value.dtype.kind == "b" else value)
        return {"file": f"{stem.name}.npy"}
    if isinstance(value, np.ndarray) and value.dtype.kind in "UT" and value.size == 1:
        return {"text": str(value.flat[0])[:100]}
    return {"error": "is an object, a cell or text; save its matrices as plain variables"}


def main(path: str, folder: str, most_bytes: str, *asked: str) -> None:
    with suppress(ImportError, ValueError, OSError):  # not every system has such limits
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY_BYTES, _MEMORY_BYTES))
    index: dict[str, dict[str, str]] = {}
    names, room = list(asked), int(most_bytes)
    if not asked:
        for name, size in sorted(_stored_sizes(path).items(), key=lambda item: item[1]):
            room -= size
            if room < 0:
                index[name] = {"error": _TOO_LARGE}
            else:
                names.append(name)
    for variable, value in _loaded(path, sorted(names)).items():
        for name, member in _flattened(variable, value):
            index[name] = _stored(member, Path(folder, str(len(index))))
    Path(folder, "index.json").write_text(json.dumps(index))


if __name__ == "__main__":
    main(*sys.argv[1:])
