"""Which of a workspace's matrices make the problem."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from ...errors import InputError
from ...exact import Matrix, vstack
from ...messages import hint, listed, plain, quoted
from ..readers.statespace import divided_by_E, note_feedthrough
from ..readers.workspace import Evidence, Part, System, Workspace, sibling
from ..reading import Reading
from .matrices import shaped

_ROLES = ("A", "B", "C", "L", "edges", "adjacency", "D", "Bw", "K", "gain")
_SENSOR = re.compile(r"C_?([0-9]{1,9})")
NUMBERED_STATE = re.compile(r"A_?[0-9]+")


def problem_data(space: Workspace, title: str, reading: Reading) -> dict[str, Any]:
    """The keys of a problem file. What the options replace is not evaluated."""
    given = {key for key, value in reading.options.overrides.items() if value is not None}
    selection = _Selection(space, given, reading)
    data = selection.matrices()
    evidence = [] if "A" in given else selection.evidence()
    if len({found.time for found in evidence}) == 1:
        data["time"] = evidence[0].time
    if selection.system and reading.options.system is not None:
        data["name"] = f"{title}, {selection.system.place}"
    taken = ", ".join(selection.shown(role) for role in list(selection.taken)[:12]) or "nothing"
    if len(selection.taken) > 12:
        taken += f" and {len(selection.taken) - 12} more"
    time = _time_note(evidence, reading.options.time)
    if selection.system and selection.system.period:
        time = f"That plant is sampled by {selection.system.place}."
    reading.note(f"Took {taken} from {plain(title)}. {time}")
    for note in selection.notes():
        reading.note(note)
    if selection.unused_D is not None:
        note_feedthrough(*selection.unused_D, reading)
    return data


def _time_note(evidence: Sequence[Evidence], given: str | None) -> str:
    sources: dict[str, dict[str, None]] = {}
    for time, source in evidence:
        sources.setdefault(time, {})[source] = None
    findings = {time: f"{time} time ({listed(found, 3)})" for time, found in sources.items()}
    if given:
        against = [finding for time, finding in findings.items() if time != given]
        objection = f", though the file points to {against[0]}" if against else ""
        return f"Time is {plain(given)}, as given{objection}."
    if len(sources) == 1:
        ((time, found),) = sources.items()
        other = "continuous" if time == "discrete" else "discrete"
        return f"Time is {time}, from {listed(found, 3)}; --time {other} changes that."
    conflict = f"The file points both to {' and to '.join(findings.values())}. " if sources else ""
    return f"{conflict}Assumed discrete time; --time continuous changes that."


class _Selection:
    """A role is filled by --use; else by the file's system, if it states one; else by name."""

    def __init__(self, space: Workspace, given: set[str], reading: Reading) -> None:
        self.space, self.given, self.reading = space, given, reading
        self.use = {_role(role): name for role, name in reading.options.use.items()}
        reading.used_names = True
        self.taken: dict[str, tuple[Part, Matrix]] = {}
        self.remarks: list[str] = []
        self.unused_D: tuple[str, str] | None = None
        """A feedthrough that was left out, and why."""
        self.n: int | None = None
        self.system: System | None = None
        if reading.options.system is not None:
            self.system = space.systems()[reading.options.system]
        elif "A" not in given:
            self.system = space.system(self.use)
        if self.system and self.use.get("B") in self.system.sampled_inputs:
            del self.use["B"]  # the system has it already
        fields = [name for name in space.places if name.endswith(".A")]
        is_struct = len(fields) == 1 and "A" not in space.places
        self.state_name = self.use.get("A", fields[0] if is_struct else "A")
        if self.system and re.fullmatch(r"\w+", self.system.parts["A"].name):
            self.state_name = self.system.parts["A"].name

    def name(self, role: str) -> str:
        """The name under which to look for a role. The fields of one struct go together."""
        if role == "A" or role in self.use:
            return self.use.get(role, self.state_name)
        matching = sibling(self.state_name, role)
        if "." in matching:
            return matching
        is_node = _SENSOR.fullmatch(matching) and len(self._numbered_states()) < 2
        return matching if matching in self.space.places and not is_node else role

    def _numbered_states(self) -> list[str]:
        return [name for name in self.space.places if NUMBERED_STATE.fullmatch(name)]

    def has(self, role: str) -> bool:
        name = self.name(role)
        return name != "none" and (role in self.use or name in self.space.places)

    def _stated(self, role: str) -> Part | None:
        """The matrix that the system has in this role, unless --use names another."""
        if self.system is None or (role in self.use and role != "A"):
            return None
        return self.system.parts.get(role)

    def matrices(self) -> dict[str, Any]:
        data: dict[str, Any] = {}
        if "A" not in self.given:
            data["A"] = self._state_matrix()
        if "B" not in self.given and (B := self._optional("B")) is not None:
            data["B"] = B
        if not self.given & {"C", "sensors"}:
            data |= self._outputs()
        for role, key in (("L", "L"), ("edges", "edges"), ("adjacency", "edges")):
            if role in self.use and key not in self.given and self.has(role):
                M = self._take(role)
                data[key] = {"L": M, "edges": M.text(), "adjacency": {"adjacency": M}}[role]
        for role in ("D", "Bw", "K", "gain"):  # other things go by these names too, but for D
            if role in self.use and role not in self.given and self.has(role):
                data[role] = self._take(role)
        if "D" not in {*self.use, *self.given}:
            data |= self._feedthrough(data)
        if descriptor := self._stated("E"):
            data |= self._divided_by(descriptor, data)
        if self.system and self.system.period and "sample" not in self.given:
            with self.reading.at("sample"):
                data["sample"] = self.system.period.value()
        return data

    def _read(self, role: str, part: Part) -> Matrix:
        M = part.value()
        try:
            if role == "B":
                M = shaped(M, self.n, None)
            elif role[0] in "CL":
                M = shaped(M, None, self.n)
        except InputError as error:
            raise InputError(f"{part.place}: {error}" if part.place else str(error)) from None
        self.taken[role] = part, M
        return M

    def _take(self, role: str, name: str | None = None) -> Matrix:
        part = None if name else self._stated(role)
        with self.reading.at(role):
            try:
                return self._read(role, part or self._part(name or self.name(role)))
            except InputError as error:
                raise InputError(f"{error}{self._ways_on(role, str(error))}") from None

    def _part(self, reference: str) -> Part:
        return self.space.part(reference, self.reading)

    def _ways_on(self, role: str, cause: str) -> str:
        if role == "A":
            is_chosen = "A" in self.use or self.reading.options.system is not None
            ways = "" if is_chosen or "--use A=" in cause else self._readable_system()
        else:
            ways = f" (--use {role}=none leaves it out)" if role[0] in "BCL" else ""
        is_inexact = re.search("evaluated exactly|not run|not rational|may change|failed", cause)
        return f"{ways}. {self.space.way_on}" if is_inexact and self.space.way_on else ways

    def _readable_system(self) -> str:
        """The option that takes another of the file's systems, whose A has a value."""
        for system in reversed(self.space.systems()[-5:]):
            state = system.parts["A"]
            if _has_value(state):
                choice = f"--use A={plain(state.name)}@{state.place.removeprefix('line ')}"
                option = choice if state.name.isidentifier() else "--each"
                return f" ({option} reads the system at {system.place})"
        return ""

    def _state_matrix(self) -> Matrix:
        if not self._stated("A") and not self.has("A"):
            each = ", or take each with --each" if len(self._numbered_states()) > 1 else ""
            remark = f" {self.space.remark}" if self.space.remark else ""
            raise InputError(
                f"{self.space.missing('A')}. Say which is A with --use A=NAME{each}.{remark}"
            )
        A = self._take("A")
        self.n = A.nrows if A.nrows == A.ncols else None
        return A

    def _optional(self, role: str) -> Matrix | None:
        """A matrix that only its name ties to a stated system is left out if it does not fit."""
        if self._stated(role):
            return self._take(role)
        if self.system is None or role in self.use or role not in self.system.nearby:
            return self._take(role) if self.has(role) else None
        failures = []
        for part in self.system.nearby[role]:
            try:
                with self.reading.at(role), self.reading.symbols.on_trial():
                    return self._read(role, part)
            except InputError as error:
                failures.append(error)
        if failures:
            self.remarks.append(f"Left out {failures[0]}.")
        return None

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
        return {node: self._take(f"C{node}", name) for node, name in family.items()}

    def _are_numbers(self, family: dict[str, str]) -> bool:
        """As the capacitances C1 and C2 of a circuit are, which fit no plant of several states."""
        with suppress(InputError):
            parts = [self._part(name) for name in family.values()]
            return self.n != 1 and all(part.value().shape == (1, 1) for part in parts)
        return False

    def _outputs(self) -> dict[str, Any]:
        """One C, or a matrix for each node."""
        if any(map(_SENSOR.fullmatch, self.use)) and (family := self._family()):
            return {"sensors": self._sensors(family)}
        has_network = bool({"edges", "adjacency", "graph"} & {*self.use, *self.given})
        is_named_plant = self.system is None or self.system.is_named_plant
        family = self._family() if is_named_plant or has_network or "C" in self.use else {}
        stated = self._stated("C")
        if stated and stated.name in family.values():
            # The script tries C1, C2, ... one at a time. Only a network makes nodes of them.
            return {"sensors": self._sensors(family)} if has_network else {"C": self._take("C")}
        if family and not stated and self.name("C") not in self.space.places:
            is_meant = has_network or "C" in self.use or not self._are_numbers(family)
            return {"sensors": self._sensors(family)} if is_meant else {}
        C = self._optional("C")
        if C is None:
            return {}
        if not family or ("C" in self.use and not has_network):
            return {"C": C}
        return self._either(C, family, is_settled=bool(stated) or "C" in self.use)

    def _either(self, C: Matrix, family: dict[str, str], is_settled: bool) -> dict[str, Any]:
        """C1, C2, ... beside a C are its rows node by node, or are no sensors at all."""
        names = listed(family.values())
        before = dict(self.taken)
        try:
            with self.reading.symbols.on_trial():
                sensors = self._sensors(family)
        except InputError as error:
            self.taken = before
            cause = str(error).partition(" (--use")[0]
            self.remarks.append(f"Took C and not {names} ({cause}).")
            return {"C": C}
        if all(M.ncols == C.ncols for M in sensors.values()) and vstack(sensors.values()) == C:
            del self.taken["C"]
            return {"sensors": sensors}
        if is_settled:
            self.taken = before
            return {"C": C}
        first = next(iter(family))
        raise InputError(
            f"the file has both C and {names}, and C is not these stacked;"
            f" choose with --use C=C or --use C{first}={plain(family[first])}"
        )

    def _divided_by(self, descriptor: Part, data: dict[str, Any]) -> dict[str, Matrix]:
        """The A and B of x' = A x + B u, from those of E x' = A x + B u."""
        with self.reading.at("E"):
            if "B" in self.given:
                raise InputError("the file has a descriptor system; give --A too, or no --B")
            E = descriptor.value()
            keys = [key for key in ("A", "B", "Bw") if key in data and self.n is not None]
            system = f"the system on {descriptor.place}"
            return {key: divided_by_E(E, data[key], system, self.reading) for key in keys}

    def evidence(self) -> Sequence[Evidence]:
        return self.system.evidence if self.system else self.space.evidence(self.state_name)

    def shown(self, role: str) -> str:
        part, M = self.taken[role]
        label = role if part.name.replace("_", "") == role else f"{role} = {plain(part.name)}"
        return f"{label} ({M.nrows} x {M.ncols}{', ' if part.place else ''}{part.place})"

    def notes(self) -> list[str]:
        """What the file has beside the problem."""
        notes = [self.space.remark, *self.remarks]
        is_used = {"L", "gain"} & {*self.use, *self.given}
        if "L" in self.space.places and not is_used:
            notes.append(
                "The file's L was not taken, since that name is as often a gain or a Laplacian;"
                " --use L=L takes it as the functions to estimate, and --use gain=L verifies it"
                " as an observer's gain."
            )
        if "K" in self.space.places and "B" in self.taken and "K" not in {*self.use, *self.given}:
            notes.append("The file's K was not taken; --use K=K verifies it as u = -K x.")
        if self.reading.options.system is None and "A" not in self.given:
            notes += self._alternatives()
        return [note for note in notes if note]

    def _feedthrough(self, data: dict[str, Any]) -> dict[str, Matrix]:
        """The file's D, if it fits the B and C that were taken. No fault of it is an error."""
        part = self._stated("D")
        if part is None and self.system is not None:
            part = next(iter(self.system.nearby.get("D", [])), None)
        elif part is None and self.name("D") in self.space.places:
            part = self._part(self.name("D"))
        if part is None:
            return {}
        try:
            with self.reading.at("D"), self.reading.symbols.on_trial():
                D = part.value()
                if not any(D.pattern()):
                    return {}
                shaped(D, *self._size_of_D(data))
        except InputError as error:
            shown = f"D ({part.place})" if part.place else plain(part.name)
            self.unused_D = f"The feedthrough {shown}", str(error).removeprefix("D: ")
            return {}
        self.taken["D"] = part, D
        return {"D": D}

    def _size_of_D(self, data: dict[str, Any]) -> tuple[int, int]:
        outputs = [data["C"]] if "C" in data else list(data.get("sensors", {}).values())
        if (
            "B" not in data
            or not outputs
            or any(role[0] in "BC" for role in self.use if role != "Bw")
        ):
            raise InputError("it goes with the file's own B and C")
        return sum(C.nrows for C in outputs), data["B"].ncols

    def _alternatives(self) -> list[str]:
        notes = []
        own = self.system.place if self.system else self.taken["A"][0].place
        others = [system for system in self.space.systems() if not self._is_taken(system, own)]
        if others:
            notes.append(
                f"The file also has {'a system' if len(others) == 1 else 'systems'} at"
                f" {listed(system.place for system in others)}; --each reports on all."
            )
        places = {system.place for system in others}
        if derived := [x for x in (self.system.derived if self.system else ()) if x not in places]:
            notes.append(f"Took the plant, not what is made from it ({listed(derived, 4)}).")
        for name in self.system.sampled_as if self.system and "sample" not in self.given else ():
            notes.append(f"The file samples this plant; --use A={plain(name)} takes the result.")
        for role, (part, _) in self.taken.items():
            goes_with_state = role != "A" and (others or self.taken["A"][0].other_lines)
            if part.other_lines and not goes_with_state:
                lines = listed(map(str, part.other_lines))
                name = plain(part.name)
                notes.append(
                    f"{name} is also assigned on line{'s' * (len(part.other_lines) > 1)} {lines};"
                    f" --use {role}={name}@{part.other_lines[0]} asks for that value."
                )
        mentioned = " ".join([*self.remarks, *self.use.values()])
        known = {*re.findall(r"[\w.]+", mentioned), *self.given, *self.use}
        known |= {part.name for part, _ in self.taken.values()}
        if any(map(_SENSOR.fullmatch, self.taken)):
            known.add("C")
        if unused := [name for name in self.space.likely_matrices() if name not in known]:
            example = f"--use {unused[0][0]}={plain(unused[0])}"
            notes.append(f"Not taken: {listed(unused)}; to take one, write for instance {example}.")
        return notes

    def _is_taken(self, system: System, own_place: str) -> bool:
        if system.period or (self.system and self.system.period):
            return system.place == own_place and bool(system.period) == bool(
                self.system and self.system.period
            )
        same_names = all(
            (part.name, part.place) == (self.taken[role][0].name, self.taken[role][0].place)
            for role, part in system.parts.items()
            if role in self.taken
        )
        return same_names and (system.place == own_place or len(system.parts) == 1)


def _has_value(part: Part) -> bool:
    try:
        part.value()
    except InputError:
        return False
    return True


def _role(role: str) -> str:
    if found := _SENSOR.fullmatch(role):
        return f"C{int(found[1])}"
    if role not in _ROLES:
        raise InputError(f"--use: {quoted(role)} is no part of a problem{hint(role, _ROLES)}")
    return role
