"""The solver. It searches for verdicts and evidence; only the checker says that they are right."""

from .catalogue import decide
from .task import Progress, Request, quiet

__all__ = ["Progress", "Request", "decide", "quiet"]
