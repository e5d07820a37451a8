"""One claim in one call. All take `time` and `assume`, and read their arguments in `asking`."""

from .forms import (
    controllable_canonical_form,
    controllable_decomposition,
    gramians,
    jordan_form,
    modes,
    null_controllable,
    observable_canonical_form,
    reconstructible,
)
from .gains import error_poles, feedback
from .plant import (
    controllable,
    detectable,
    functionally_detectable,
    functionally_observable,
    observable,
    stabilizable,
    stable,
)
from .transfer import minimal, transfer_function, zeros
from .unknown_inputs import unknown_input_observer

__all__ = [
    "controllable",
    "controllable_canonical_form",
    "controllable_decomposition",
    "detectable",
    "error_poles",
    "feedback",
    "functionally_detectable",
    "functionally_observable",
    "gramians",
    "jordan_form",
    "minimal",
    "modes",
    "null_controllable",
    "observable",
    "observable_canonical_form",
    "reconstructible",
    "stabilizable",
    "stable",
    "transfer_function",
    "unknown_input_observer",
    "zeros",
]
