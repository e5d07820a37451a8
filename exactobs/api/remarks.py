"""A certificate's warnings, for the displays that show less than the whole report."""

from __future__ import annotations

import re
from collections.abc import Iterable

from ..model import Certificate


def remarks_on(certificate: Certificate, kind: str) -> list[str]:
    """Those that name this claim, or no claim at all."""
    kinds = {claim.kind for claim in certificate.claims}
    found = []
    for remark in certificate.remarks:
        named = kinds.intersection(re.findall(r"[\w-]+", remark))
        if kind in named or not named:
            found.append(remark)
    return found


def markdown_with(text: str, remarks: Iterable[str]) -> str:
    """Punctuation goes in as character references, so that none of it is taken for markup."""
    for remark in remarks:
        safe = "".join(c if c.isalnum() or c in " ,.;:" else f"&#{ord(c)};" for c in remark)
        text += f"\n\n**Warning:** {safe}"
    return text
