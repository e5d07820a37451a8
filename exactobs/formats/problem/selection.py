"""Which of a workspace's matrices make the problem."""

from __future__ import annotations

import re
from typing import Any

from ...errors import InputError
from ...exact import Matrix, vstack
from ...messages import hint, listed, plain, quoted
from ..readers.workspace import Workspace
from ..reading import Reading
from .matrices import shaped

_ROLES = ("A", "B", "C", "L", "edges", "adjacency")
_SENSOR = re.compile(r"C_?([0-9]{1,9})")


def problem_data(space: Workspace, title: str, reading: Reading) -> dict[str, Any]:
    """The keys of a problem file. What the options replace is not evaluated."""
    given = {key for key, value in reading.options.overrides.items() if value is not None}
    selection = _Selection(space, reading)
    data: dict[str, Any] = {}
    if "A" not in given:
        data["A"] = selection.state_matrix()
    if "B" not in given and selection.has("B"):
        data["B"] = selection.take("B")
    if not given & {"C", "sensors"}:
        data |= selection.outputs()
    for role, key in (("L", "L"), ("edges", "edges"), ("adjacency", "edges")):
        if role in selection.use and key not in given and selection.has(role):
            M = selection.take(role)
            data[key] = {"L": M, "edges": M.text(), "adjacency": {"adjacency": M}}[role]
    time = None if "A" in given else space.time(selection.name("A"))
    if time:
        data["time"] = time[0]
    taken = listed(selection.taken.values(), 12) or "nothing"
    reading.note(f"Took {taken} from {plain(title)}. {_time_note(time, reading)}")
    if space.remark:
        reading.note(space.remark)
    if "L" in space.places and "L" not in selection.use and "L" not in given:
        reading.note(
            "The file's L was not taken, since that name is as often a gain or a Laplacian;"
            " --use L=L takes it as the functions to estimate."
        )
    return data


def _time_note(time: tuple[str, str] | None, reading: Reading) -> str:
    if reading.options.time:
        return f"Time is {plain(reading.options.time)}, as given."
    domain, reason = (time[0], f", as in {time[1]}") if time else ("discrete", "")
    other = "continuous" if domain == "discrete" else "discrete"
    return f"Assumed {domain} time{reason}; --time {other} changes that."


class _Selection:
    def __init__(self, space: Workspace, reading: Reading) -> None:
        self.space, self.reading = space, reading
        self.use = {_role(role): name for role, name in reading.options.use.items()}
        reading.used_names = True
        self.taken: dict[str, str] = {}
        self.n: int | None = None
        owners = [name[:-1] for name in space.places if name.endswith(".A")]
        chosen = self.use.get("A", owners[0] + "A" if len(owners) == 1 else "")
        is_field = chosen.endswith(".A") and ("A" in self.use or "A" not in space.places)
        self.prefix = chosen[:-1] if is_field else ""  # the fields of one struct go together
        # ss(A, [0; 1], [1 0], 0) holds a B and a C that have no names of their own.
        is_built = len(owners) == 1 and not self.prefix and space.time(self.use.get("A", "A"))
        for role in "BC" if is_built else "":
            if not any(re.fullmatch(role + r"_?[0-9]*", name) for name in space.places):
                self.use.setdefault(role, owners[0] + role)

    def name(self, role: str) -> str:
        return self.use.get(role, self.prefix + role)

    def has(self, role: str) -> bool:
        name = self.name(role)
        return name != "none" and (role in self.use or name in self.space.places)

    def take(self, role: str, name: str | None = None) -> Matrix:
        name = name or self.name(role)
        with self.reading.at(role):
            M = self.space.matrix(name)
            where = self.space.places.get(name, "")
            try:
                if role == "B" or role[0] in "CL":
                    M = shaped(M, *((self.n, None) if role == "B" else (None, self.n)))
            except InputError as error:
                place = f"{where}: " if where else ""
                raise InputError(f"{place}{error} (--use {role}=none leaves it out)") from None
        label = role if name.replace("_", "") == role else f"{role} = {name}"
        self.taken[role] = f"{label} ({M.nrows} x {M.ncols}{', ' if where else ''}{where})"
        return M

    def state_matrix(self) -> Matrix:
        if not self.has("A"):
            remark = f" {self.space.remark}" if self.space.remark else ""
            raise InputError(
                f"{self.space.missing('A')}. Say which is A with --use A=NAME.{remark}"
            )
        A = self.take("A")
        self.n = A.nrows if A.nrows == A.ncols else None
        return A

    def _family(self) -> dict[str, str]:
        """Node numbers, and the names such as C1 or C_1 that hold their matrices."""
        pattern = re.compile(re.escape(self.name("C")) + r"_?([0-9]{1,9})")
        family: dict[int, str] = {}
        chosen = {int(role[1:]): name for role, name in self.use.items() if _SENSOR.fullmatch(role)}
        for name in self.space.places:
            found = pattern.fullmatch(name)
            if found and (k := int(found[1])) not in chosen and family.setdefault(k, name) != name:
                raise InputError(f"{family[k]} and {name} both name node {k}; choose with --use")
        return {str(k): name for k, name in sorted((family | chosen).items()) if name != "none"}

    def _sensors(self, family: dict[str, str]) -> dict[str, Matrix]:
        return {node: self.take(f"C{node}", name) for node, name in family.items()}

    def outputs(self) -> dict[str, Any]:
        family = self._family()
        by_node = any(map(_SENSOR.fullmatch, self.use))
        if family and (by_node or self.name("C") not in self.space.places):
            return {"sensors": self._sensors(family)}
        if not self.has("C"):
            return {}
        C = self.take("C")
        if not family or "C" in self.use:
            return {"C": C}
        return self._either(C, family)

    def _either(self, C: Matrix, family: dict[str, str]) -> dict[str, Any]:
        """C1, C2, ... beside a C are its rows node by node, or are no sensors at all."""
        names = listed(family.values())
        before = dict(self.taken)
        try:
            sensors = self._sensors(family)
        except InputError as error:
            self.taken = before
            self.reading.note(f"Took C and not {names} ({error}).")
            return {"C": C}
        if any(M.ncols != C.ncols for M in sensors.values()) or vstack(sensors.values()) != C:
            first = next(iter(family))
            raise InputError(
                f"the file has both C and {names}, and C is not these stacked;"
                f" choose with --use C=C or --use C{first}={plain(family[first])}"
            )
        del self.taken["C"]
        return {"sensors": sensors}


def _role(role: str) -> str:
    if found := _SENSOR.fullmatch(role):
        return f"C{int(found[1])}"
    if role not in _ROLES:
        raise InputError(f"--use: {quoted(role)} is no part of a problem{hint(role, _ROLES)}")
    return role
