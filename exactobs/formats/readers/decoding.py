"""Bytes to text, in the encodings that editors and spreadsheets write."""

from __future__ import annotations

import codecs
import re

from ...errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CONTAINERS = {
    b"PK\x03\x04": "a zip archive or a workbook; save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "an Office document; save the sheet as CSV",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
    b"%PDF": "a PDF document",
    b"{\\rtf": "rich text; save it as plain text",
}


def decode(data: bytes) -> str:
    """The text, with "\\n" for every line end."""
    for start, what in _CONTAINERS.items():
        if data.startswith(start):
            raise InputError(f"the file is {what}")
    text = _decoded(data).lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError("the file is not text: it holds zero bytes")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    fenced = re.fullmatch(r"(\s*)```\w*(\n.*\n)```\s*", text, re.S)  # copied from Markdown
    return fenced[1] + fenced[2] if fenced else text


def is_legacy(data: bytes) -> bool:
    """Whether `decode` has to guess a code page."""
    return not _encoding(data) and data.decode(errors="ignore").encode() != data


def _encoding(data: bytes) -> str | None:
    marked = (name for mark, name in _MARKS if data.startswith(mark))
    return next(marked, None) or _wide_encoding(data[:400])


def _decoded(data: bytes) -> str:
    encoding = _encoding(data)
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"byte {error.start + 1} is not valid {encoding.upper()}") from None
    # Numbers are ASCII in every legacy code page, so a wrong guess can only garble a name.
    text = data.decode(errors="surrogateescape")
    return re.sub("[\udc80-\udcff]+", _from_code_page, text)


def _from_code_page(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode("cp1252", errors="replace")


def _wide_encoding(start: bytes) -> str | None:
    """UTF-16 and UTF-32 without a mark show in where their zero bytes stand."""
    zeros = tuple(2 * start[k::4].count(0) > len(start[k::4]) for k in range(4))
    patterns: dict[tuple[bool, ...], str] = {
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
    }
    return patterns.get(zeros)
