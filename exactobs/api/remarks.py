"""A certificate's warnings, for the displays that show less than the whole report."""

from __future__ import annotations

from collections.abc import Iterable

from ..model import Certificate
from ..model.certificate import Remark


def remarks_on(certificate: Certificate, kind: str) -> list[str]:
    """Those about this claim, or about all."""
    return [x for x in certificate.remarks if not isinstance(x, Remark) or kind in x.kinds]


def markdown_with(text: str, remarks: Iterable[str]) -> str:
    """Punctuation goes in as character references, so that none of it is taken for markup."""
    for remark in remarks:
        safe = "".join(c if c.isalnum() or c in " ,.;:" else f"&#{ord(c)};" for c in remark)
        text += f"\n\n**Warning:** {safe}"
    return text
