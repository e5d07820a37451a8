"""Damaged files: the command must give a status and a printable message, and never a traceback."""

import io
import json
import re
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from exactobs.checker.command import check_files, documents

from .agreement import POINTS, certificate
from .campaign import Tally, main
from .substitution import false_claims

BATCH = 100
PIECES = [
    *(b"{", b"}", b"[", b"]", b",", b":", b'"', b"\\", b"\n", b"\r", b"}\n{", b" ", b"-", b"/"),
    *(b"\x00", b"\xff", b"\xef\xbb\xbf", b"\x1b[2J", b"\\u001b[2J", b"\\ud800", "\u0663".encode()),
    *(b"null", b"true", b"false", b"NaN", b"-Infinity", b"1e999", b"0", b"1", b'"0"', b"[]", b"{}"),
    *(b"9" * 5000, b"[" * 5000, b"[" * 900 + b"]" * 900, b'{"a":' * 5000, b'"holds":true,'),
    *(b'"name":"\\u001b[2J\\n\\ud800",', b'"name":null,', b'"L":null,'),
    *(b"(", b")", b"(" * 5000, b"**", b"**1000", b"/0", b"sqrt(", b" or ", b"not ", b"a", b"=="),
]
TOKEN = re.compile(rb'"[^"]*"|[-\w]+|.', re.DOTALL)


def garbled(rng, text):
    if not text:
        return rng.choice(PIECES)
    i, j = sorted(rng.choices(range(len(text)), k=2))
    start, end = rng.choice([match.span() for match in TOKEN.finditer(text)])
    digit = rng.choice([match.start() for match in re.finditer(rb"\d|$", text)])
    return rng.choice(
        [
            text[:i] + bytes([text[i] ^ 1 << rng.randrange(8)]) + text[i + 1 :],
            text[:i] + rng.choice(PIECES) + text[i:],
            text[:start] + rng.choice(PIECES) + text[end:],
            text[:start] + rng.choice(PIECES) + text[start:],
            text[:digit] + str(rng.randrange(10)).encode() + text[digit + 1 :],
            text.replace(b'"problem":{', b'"problem":{' + rng.choice(PIECES[-3:])),
            text[:i] + text[j:],
            text[:j] + text[i:],
            text[:i],
            text + text,
            text.decode("latin-1").encode(rng.choice(["utf-16", "utf-32-be", "utf-8-sig"])),
        ]
    )


def fault(path, tally):
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        status = check_files([str(path)])
    tally.counts.update(["files", f"files with exit status {status}"])
    if not (out.getvalue() + err.getvalue()).replace("\n", "").isprintable():
        return "the output has control characters"
    if status in (1, 2):
        return None if err.getvalue().count("\n") == 1 else "the refusal is not one line"
    if any(false_claims(json.loads(text), count=POINTS) for text in documents(path.read_bytes())):
        return "a false claim is accepted"
    return None if "verified" in out.getvalue() else "nothing is said"


def run(count, seed):
    tally = Tally()
    with TemporaryDirectory() as folder:
        path = Path(folder, "garbled.json")
        for k in range(count):
            if k % BATCH == 0:
                honest = certificate(f"garbling {seed}", k // BATCH)
            rng = Random(f"{seed}/{k}")
            data = honest | {"claims": honest["claims"][: rng.randint(1, 3)]}
            text = json.dumps(data, separators=(",", ":")).encode() + b"\n"
            for _ in range(rng.choice([1, 1, 2, 4])):
                text = garbled(rng, text)
            path.write_bytes(text)
            try:
                found = fault(path, tally)
            except Exception as error:
                found = repr(error)
            tally.faults += [f"file {k}: {found}"] if found else []
    return tally


if __name__ == "__main__":
    main(run, __doc__, 50_000)
