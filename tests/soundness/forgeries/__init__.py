"""Certificates that the checker must reject, by topic.

Each module has two tables, from a name to a case and to words of the rejection. The claims of
LIES are false. FLAWS are malformed, or have bad evidence for a claim that may well be true.
A case is called with the checker to try. A module may have TRUTHS too: cases to be accepted, for
the steps by which the checker comes to know things.
"""

from . import (
    canonical,
    consensus,
    equations,
    form,
    forms,
    formulas,
    functional,
    inputs,
    leaders,
    leaks,
    modes,
    observers,
    order,
    plant,
    rates,
    roots,
    routh,
    sampling,
    small,
    spaces,
    sparse,
    transfer,
    trees,
    unknown_inputs,
)

TOPICS = (
    form,
    forms,
    spaces,
    roots,
    plant,
    transfer,
    functional,
    leaders,
    observers,
    inputs,
    consensus,
    order,
    rates,
    unknown_inputs,
)
TOPICS += (modes, canonical, trees, formulas, equations, routh, sampling, sparse, leaks, small)


def table(name):
    return {
        f"{topic.__name__.rpartition('.')[2]}: {title}": entry
        for topic in TOPICS
        for title, entry in getattr(topic, name, {}).items()
    }


LIES, FLAWS = table("LIES"), table("FLAWS")
TRUTHS = table("TRUTHS")


def outcome(case, checker):
    """The reason for the rejection, or None if the case is accepted."""
    try:
        case(checker)
    except checker.Rejected as error:
        return str(error)
    return None
