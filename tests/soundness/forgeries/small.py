"""The check of plain certificates. What it refuses, `verify` hands on to the general check."""

from contextvars import copy_context

from .drafts import honest, written

HALF = honest("stable", A="[1/2]")


def plainly(draft):
    return lambda checker: copy_context().run(checker.certificate.verify_plain, draft.data)


def on_small_matrices(operation):
    def run(checker):
        checker.base.PLAIN.set(True)
        operation(checker.small)

    return lambda checker: copy_context().run(run, checker)


def zeros(n):
    return [["0"] * n] * n


LIES = {}
FLAWS = {
    "evidence from another file": (
        plainly(written("stable", True, {}, {"nilpotent": 1}, A=zeros(1))),
        "not plain",
    ),
    "many states": (plainly(HALF.about(A=zeros(12))), "too large to be plain"),
    "a long text": (plainly(HALF.about(A=[["0" * 600 + "1/2"]])), "not plain"),
    "entries that grow": (
        on_small_matrices(lambda small: small.eye(1).times(2**4096)),
        "too long to be quick",
    ),
    "a sum of two shapes": (
        on_small_matrices(lambda small: small.eye(2) + small.eye(1)),
        "different shapes",
    ),
    "a product of two shapes": (
        on_small_matrices(lambda small: small.eye(2) @ small.eye(1)),
        "do not fit",
    ),
    "a stack of two widths": (
        on_small_matrices(lambda small: small.stack([small.eye(1)], 2)),
        "different widths",
    ),
}
