"""Checked certificates for claims about observers of linear systems, in exact arithmetic.

The names in `__all__` are the public interface; every submodule is private. They load on first
use, so that `exactobs.checker` can be imported with the standard library alone.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import CertificateError, InputError, NoObserverError, UndecidedError

if TYPE_CHECKING:
    from .api.certifying import certify, check
    from .api.claim import Claim
    from .api.designing import Design, design
    from .api.loading import load
    from .api.observer import Observer
    from .api.problem import Problem
    from .api.report import Report
    from .api.shortcuts import (
        controllable,
        controllable_canonical_form,
        controllable_decomposition,
        detectable,
        error_poles,
        feedback,
        functionally_detectable,
        functionally_observable,
        gramians,
        jordan_form,
        minimal,
        modes,
        null_controllable,
        observable,
        observable_canonical_form,
        reconstructible,
        stabilizable,
        stable,
        transfer_function,
        unknown_input_observer,
        zeros,
    )
    from .api.simulation import Simulation, simulate
    from .studies.auditing import Audit, audit
    from .studies.hunting import Hunt, hunt

__version__ = "0.1.0"
__all__ = [
    "Audit",
    "CertificateError",
    "Claim",
    "Design",
    "Hunt",
    "InputError",
    "NoObserverError",
    "Observer",
    "Problem",
    "Report",
    "Simulation",
    "UndecidedError",
    "audit",
    "certify",
    "check",
    "controllable",
    "controllable_canonical_form",
    "controllable_decomposition",
    "design",
    "detectable",
    "error_poles",
    "feedback",
    "functionally_detectable",
    "functionally_observable",
    "gramians",
    "hunt",
    "jordan_form",
    "load",
    "minimal",
    "modes",
    "null_controllable",
    "observable",
    "observable_canonical_form",
    "reconstructible",
    "simulate",
    "stabilizable",
    "stable",
    "transfer_function",
    "unknown_input_observer",
    "zeros",
]

_MODULES = (
    "api.problem",
    "api.loading",
    "api.claim",
    "api.report",
    "api.certifying",
    "api.shortcuts",
    "api.observer",
    "api.designing",
    "api.simulation",
    "studies.hunting",
    "studies.auditing",
)


def __getattr__(name: str) -> Any:
    for module in _MODULES if name in __all__ else ():
        if hasattr(home := import_module(f".{module}", __name__), name):
            return globals().setdefault(name, getattr(home, name))
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
