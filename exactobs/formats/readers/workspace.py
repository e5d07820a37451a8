"""A file that holds matrices by name: a script, a paper, or saved variables."""

from __future__ import annotations

from abc import ABC, abstractmethod

from ...exact import Matrix
from ...messages import listed, plain


class Workspace(ABC):
    places: dict[str, str]
    """Each name, with where it is defined if the file has lines."""
    remark = ""
    """What the user should know about the file as a whole."""

    @abstractmethod
    def matrix(self, name: str) -> Matrix:
        """The value of a name, which is worked out only now."""

    def time(self, name: str) -> tuple[str, str] | None:
        """The time domain that the file gives the state matrix `name`, and the evidence."""
        return None

    def missing(self, name: str) -> str:
        found = f"the file has {listed(self.places, 20)}" if self.places else "the file has none"
        return f"there is no matrix named {plain(name)}; {found}"
