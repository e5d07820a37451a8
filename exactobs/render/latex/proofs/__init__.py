"""One proof for each kind of claim."""

from collections.abc import Callable, Mapping

from ....model import KINDS, Claim
from ..writer import Writer

DEFINITIONS: Mapping[str, tuple[str, ...]] = {}
PROOFS: Mapping[str, Callable[[Writer, Claim], None]] = dict.fromkeys(
    KINDS, lambda w, claim: w.say("The evidence is in the certificate.")
)
