"""A guard in front of scipy's reader of .mat files, which a damaged file can crash.

Each numeric variable, and each field of a plain struct, is cut out and checked, and handed to
scipy as a file of its own.
"""

from __future__ import annotations

import math
import struct
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

from ...errors import InputError
from ..limits import MAX_UNPACKED_BYTES, check_depth, check_size

_MATRIX, _COMPRESSED = 14, 15
_NUMERIC_TYPES = (1, 2, 3, 4, 5, 6, 7, 9, 12, 13)
_STRUCT, _TEXT, _SPARSE, _LAST_NUMERIC, _OPAQUE = 2, 4, 5, 15, 17
_COMPLEX_FLAG = 1 << 11
NOT_A_MATRIX = "is an object, a cell or text; save its matrices as plain variables"
_DAMAGED = "the .mat file is damaged or cut short"

Element = tuple[int, memoryview]


def is_version_7_3(data: bytes) -> bool:
    return data[124:128] in (b"\0\x02IM", b"\x02\0MI")


def checked_variables(data: bytes) -> tuple[dict[str, Callable[[], bytes | str]], dict[str, str]]:
    """The variables, and the class of each that is an object.

    A variable is a function that gives its text, or a .mat file with only its value, called x.
    """
    if data[124:128] not in (b"\0\x01IM", b"\x01\0MI"):
        raise InputError("not a .mat file: the header is missing")
    file = _File(data[:128], "<" if data[126:128] == b"IM" else ">")
    for element in file.elements(memoryview(data)[128:]):
        file.add(element)
    return file.variables, file.objects


class _File:
    def __init__(self, header: bytes, order: str) -> None:
        self.header = b"MATLAB 5.0 MAT-file".ljust(116) + bytes(8) + header[124:]
        self.order = order
        self.variables: dict[str, Callable[[], bytes | str]] = {}
        self.objects: dict[str, str] = {}
        self.unpacked = 0

    def elements(self, data: memoryview, whole: bool = True) -> Iterator[Element]:
        position = 0
        while position + 8 <= len(data):
            kind, size = struct.unpack_from(self.order + "II", data, position)
            if kind >> 16:  # up to four bytes share the tag's eight
                yield kind & 0xFFFF, data[position + 4 : position + 4 + min(kind >> 16, 4)]
                position += 8
                continue
            if whole and position + 8 + size > len(data):
                raise InputError(_DAMAGED)
            yield kind, data[position + 8 : position + 8 + size]
            position += 8 + size + (0 if kind == _COMPRESSED else -size % 8)

    def _body(self, element: Element, limit: int | None = None) -> memoryview:
        """The inside of a matrix element, or only its start."""
        kind, data = element
        if kind == _COMPRESSED:
            unpacker = zlib.decompressobj()
            start = unpacker.decompress(data, limit or 8)
            if limit is None:
                (size,) = struct.unpack_from(self.order + "I", start, 4)
                self.unpacked += size
                if self.unpacked > MAX_UNPACKED_BYTES:
                    raise InputError("the file unpacks past the limit of 256 MiB")
                start += unpacker.decompress(unpacker.unconsumed_tail, size + 1)
            kind, data = next(self.elements(memoryview(start), whole=limit is None))
        if kind != _MATRIX:
            raise InputError(_DAMAGED)
        return data

    def _head(self, body: memoryview) -> tuple[int, tuple[int, ...], str]:
        """The class, the sizes and the name."""
        (_, flags), (_, sizes), (_, name) = islice(self.elements(body, whole=False), 3)
        kind = struct.unpack_from(self.order + "I", flags)[0] & 0xFF
        if kind == _OPAQUE:  # an object, such as an ss, has its name where others have sizes
            return kind, (), bytes(sizes).decode("latin-1")
        shape = struct.unpack(f"{self.order}{len(sizes) // 4}i", sizes)
        return kind, shape, bytes(name).decode("latin-1")

    def add(self, element: Element, label: str = "") -> None:
        start = self._body(element, 1024)
        kind, shape, name = self._head(start) if len(start) else (0, (), "")
        if not (name := label or name):
            return
        if kind == _OPAQUE:  # its elements: flags, name, type system, class
            *_, (_, of_class) = islice(self.elements(start, whole=False), 4)
            self.objects[name] = bytes(of_class).decode("latin-1")
        if kind != _STRUCT or math.prod(shape) != 1:
            self.variables[name] = partial(self._alone, element)
            return
        check_depth(name.count("."))
        _, _, _, (_, length), (_, names), *values = self.elements(self._body(element))
        (step,) = struct.unpack(self.order + "i", length)
        for k, value in enumerate(values):
            member = bytes(names[k * step : (k + 1) * step]).partition(b"\0")[0]
            self.add(value, f"{name}.{member.decode('latin-1')}")

    def _alone(self, element: Element) -> bytes | str:
        body = self._body(element)
        kind, shape, _ = self._head(body)
        if kind == _TEXT:  # only ASCII words matter, which may be stored with two bytes a letter
            *_, (_, letters) = islice(self.elements(body), 4)
            return bytes(letters[:200]).replace(b"\0", b"").decode("latin-1")
        if not _SPARSE <= kind <= _LAST_NUMERIC:
            raise InputError(NOT_A_MATRIX)
        if len(shape) != 2 or min(shape) < 0:
            raise InputError(f"the array has {len(shape)} dimensions; a matrix has two")
        check_size(*shape)
        flags, sizes, _, *parts = islice(self.elements(body), 8)
        is_complex = bool(struct.unpack_from(self.order + "I", flags[1])[0] & _COMPLEX_FLAG)
        is_numeric = all(part[0] in _NUMERIC_TYPES for part in (flags, sizes, *parts))
        count = (3 if kind == _SPARSE else 1) + is_complex
        if not is_numeric or len(parts) != count or len(flags[1]) != 8:
            raise InputError(_DAMAGED)
        name = 1, memoryview(b"x")
        inside = b"".join(self._packed(*x) for x in (flags, sizes, name, *parts))
        return self.header + self._packed(_MATRIX, inside)

    def _packed(self, kind: int, data: bytes | memoryview) -> bytes:
        return struct.pack(self.order + "II", kind, len(data)) + data + bytes(-len(data) % 8)
