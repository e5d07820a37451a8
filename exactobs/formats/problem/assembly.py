"""A mapping with the keys of a problem file to a validated Problem."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ...errors import InputError
from ...exact import Matrix, number_text
from ...messages import described, hint, listed, one_of, plain, quoted, table_of, within
from ...model import Problem
from ...model.kinds import ABOUT_THE_OBSERVER
from ..limits import MAX_NODES, MAX_STATES
from ..options import TIMES
from ..readers.objects import is_sequence
from ..readers.statespace import (
    divided_by_E,
    is_system,
    is_transfer_function,
    is_zero_array,
    note_feedthrough,
    system_parts,
)
from ..reading import Reading
from . import consensus
from .assumptions import check_satisfiable, with_assumptions
from .expectations import read_expectations
from .graphs import Network
from .inputs import read_gain, with_inputs
from .matrices import read_input_matrix, read_matrix, shaped
from .networks import read_network
from .nodes import by_node, encodable, name_list
from .observers import read_observer
from .parameters import read_parameters
from .rates import read_rate

KEYS = (
    *("name", "source", "time", "notation", "A", "B", "C", "L", "sensors", "nodes", "edges"),
    *("wants", "parameters", "observer", "consensus", "assume", "expect", "graph", "system"),
    *("D", "Bw", "K", "rate", "gain", "tf", "sample"),
)
_RIVALS = (("C", "sensors"), ("edges", "graph"), ("observer", "consensus", "gain"))


def assemble(given: object, reading: Reading) -> Problem:
    data = _merged(given, reading)
    read_parameters(data.get("parameters", {}), reading)
    if "tf" in data:
        from .transfer import with_transfer_function

        data = with_transfer_function(data, reading)
    if "system" in data:
        with within("system"):
            data = _with_system(data, reading)
    if "sample" in data:
        data.setdefault("time", "continuous")
    problem = _with_nodes(_plant(data, reading), data, reading)
    problem = with_inputs(problem, data, reading)
    if "sample" in data:
        from .sampling import with_sampling

        problem = with_sampling(problem, data, reading)
    notation = reading.notation  # an observer's fractions do not decide how the plant is shown
    if "rate" in data:
        with reading.at("rate"):
            problem = replace(problem, rate=read_rate(data["rate"], problem.discrete, reading))
    observer = None
    forms = {"observer": read_observer, "consensus": consensus.read_consensus, "gain": read_gain}
    for key, read in forms.items():
        if key in data:
            with reading.at(key):
                observer = read(data[key], problem, reading)
    if problem.rate is not None and problem.K is not None and observer is None:
        reading.note("The claim rate is about an observer, so certify does not test K against it.")
    problem = with_assumptions(replace(problem, observer=observer), data.get("assume", []), reading)
    with reading.at("expect"):
        expect = read_expectations(data.get("expect", {}), reading)
    with within("notation"):
        notation = one_of(data.get("notation", notation), ("fraction", "decimal"))
    _check_options_used(data.get("parameters", {}), reading)
    problem = replace(
        problem,
        consensus_form="consensus" in data,
        gain_form="gain" in data,
        from_floats=reading.saw_floats,
        time_assumed="time" not in data,
        expect=expect,
        name=_text(data, "name"),
        source=_text(data, "source"),
        notation=notation,
        notes=reading.notes(),
        files=tuple(reading.files),
        parameters={name: number_text(x) for name, x in reading.parameters.items()},
    )
    check_satisfiable(problem)
    return problem


def _present(table: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in table.items() if value is not None}


def _merged(given: object, reading: Reading) -> dict[str, Any]:
    """The keys of the file, with what the options replace."""
    data = _present(table_of(given, (*KEYS, "held") if "sample" in table_of(given) else KEYS))
    data.pop("held", None)  # the problem of a certificate has it, but it follows from `sample`
    overrides = _present(table_of(reading.options.overrides, (*KEYS, *consensus.KEYS)))
    if reading.options.time is not None:
        overrides["time"] = reading.options.time
    if "sample" in data and (data.get("time"), overrides.get("time")) == ("continuous", "discrete"):
        del overrides["time"]  # which is true of the file's sampled plant
    if gains := {key: overrides.pop(key) for key in consensus.KEYS if key in overrides}:
        with within("consensus"):
            overrides["consensus"] = {**table_of(data.get("consensus", {})), **gains}
    stale = [*ABOUT_THE_OBSERVER] if gains or "gain" in overrides else []
    stale += ["feedback"] if "K" in overrides and "K" in data else []
    stale += ["rate"] if "rate" in overrides and "rate" in data else []
    if isinstance(expect := data.get("expect"), Mapping):
        data["expect"] = {kind: x for kind, x in expect.items() if kind not in stale}
    if "assume" in data and "assume" in overrides:  # --assume adds to the file's
        lists = [x if is_sequence(x) else [x] for x in (data["assume"], overrides["assume"])]
        overrides["assume"] = [*lists[0], *lists[1]]
    for rivals in _RIVALS:
        if any(key in overrides for key in rivals):
            data = {key: value for key, value in data.items() if key not in rivals}
    data |= overrides
    for rivals in _RIVALS:
        if len(both := [key for key in rivals if key in data]) > 1:
            raise InputError(f"give {both[0]} or {both[1]}, not both")
    if is_system(data.get("A")) and "system" not in data:
        data["system"] = data.pop("A")
    if is_transfer_function(data.get("system")) and "tf" not in data:
        data["tf"] = data.pop("system")
    return data


def _with_system(data: dict[str, Any], reading: Reading) -> dict[str, Any]:
    """The keys, with the matrices and the time domain of a StateSpace among them."""
    parts, time = system_parts(data["system"])
    if "A" in data:
        raise InputError("give A or a system, not both")
    if time is None and "time" not in data:
        raise InputError('dt is None; say time="discrete" or time="continuous"')
    if time is not None and data.get("time", time) != time:
        raise InputError(f"it is in {time} time, but time is {described(data['time'])}")
    if is_zero_array(parts["D"]) or "D" in data:
        del parts["D"]
    elif data.keys() & {"B", "C", "sensors"}:
        del parts["D"]
        note_feedthrough("The D of the system", "it goes with the system's own B and C", reading)
    if getattr(data["system"], "E", None) is not None:
        with reading.at("E"):
            E = read_matrix(data["system"].E, reading)
        for key in "AB":
            with reading.at(key):
                M = read_matrix(parts[key], reading)
            parts[key] = divided_by_E(E, M, "the system", reading)
    if "sensors" in data:
        del parts["C"]
    return {"time": time, **parts, **data}


def _text(data: dict[str, Any], key: str) -> str | None:
    value = data.get(key)
    with within(key):
        if value is not None and not isinstance(value, str):
            raise InputError(f"expected text in quotes, found {described(value)}")
        return value and encodable(value)


def _check_options_used(declared: Mapping[str, Any], reading: Reading) -> None:
    """An option without any effect is most likely misspelt."""
    for name in map(str, reading.options.set):
        if name not in (*declared, *reading.used_parameters, *reading.options.used_elsewhere):
            known = list(map(str, declared))
            raise InputError(f"--set: no entry uses {quoted(name)}{hint(name, known)}")
    if reading.options.use and not reading.used_names:
        raise InputError("--use applies only to .m, .tex, .mat and .npz files")


def _plant(data: dict[str, Any], reading: Reading) -> Problem:
    if "A" not in data:
        raise InputError("the state matrix A is missing; give it, or a transfer function tf")
    with reading.at("A"):
        A = read_matrix(data["A"], reading)
        n = A.nrows
        if n != A.ncols or not n:
            raise InputError(f"is {n} x {A.ncols} and must be square, with at least one entry")
        if n > MAX_STATES:
            raise InputError(f"{n:,} states are past the limit of {MAX_STATES:,}")
    reading.n = n
    with within("time"):
        time = one_of(data.get("time", "discrete"), TIMES)
    with reading.at("B"):
        B = read_input_matrix(data["B"], n, reading) if "B" in data else None
    L = _functions(data["L"], n, reading) if "L" in data else None
    return Problem(A, time, B, L)


def _functions(value: object, n: int, reading: Reading) -> Matrix:
    """Textbooks call the Luenberger gain L too, and that has n rows."""
    with reading.at("L"):
        L = read_matrix(value, reading)
        try:
            return shaped(L, None, n)
        except InputError as error:
            if L.nrows != n:
                raise
            advice = "L is the functions L x to estimate; an observer's gain is given with --gain"
            raise InputError(f"{error} ({advice}, or the key `gain`)") from None


def _rows(value: object, place: str, n: int, reading: Reading) -> Matrix:
    with reading.at(place):
        return shaped(read_matrix([] if value is None else value, reading), None, n)


def _sensors(data: dict[str, Any], names: list[str] | None, n: int, reading: Reading) -> Any:
    if "C" in data:
        return {"1": _rows(data["C"], "C", n, reading)}
    value = data.get("sensors", {})
    with reading.at("sensors"):
        if is_sequence(value):  # one matrix a node, in their order
            if names is not None and len(names) != len(value):
                raise InputError(f"the list has {len(value)} sensors for {len(names)} nodes")
            value = dict(zip(names or range(1, len(value) + 1), value))
        return {i: _rows(C, f"node {plain(i)}", n, reading) for i, C in by_node(value).items()}


def _network(data: dict[str, Any], names: list[str] | None, reading: Reading) -> Network | None:
    key = "graph" if "graph" in data else "edges"
    if key not in data:
        return None
    aside = reading.aside()
    with aside.at(key):
        network = read_network(data[key], names, aside)
    reading.used_names |= aside.used_names
    return network


def _with_nodes(plant: Problem, data: dict[str, Any], reading: Reading) -> Problem:
    with within("nodes"):
        names = name_list(data["nodes"]) if "nodes" in data else None
    network = _network(data, names, reading)
    listing = names or (network.nodes if network and network.complete else None)
    measured = _sensors(data, listing, plant.n, reading)
    order = [*(names or ()), *measured, *(network.nodes if network else ())]
    sensors = dict.fromkeys(order, Matrix.zeros(0, plant.n)) | measured
    if len(sensors) > MAX_NODES:
        raise InputError(f"{len(sensors):,} nodes are past the limit of {MAX_NODES:,}")
    if network is not None:
        _check_membership(measured, network, names or [], reading)
    with reading.at("wants"):
        wanted = by_node(data.get("wants", {}), sensors)
        wants = {i: _rows(L, f"node {plain(i)}", plant.n, reading) for i, L in wanted.items()}
    return replace(
        plant,
        sensors=sensors,
        single="C" in data and len(sensors) == 1,
        edges=network.edges if network else None,
        wants=wants,
    )


def _check_membership(
    measured: Mapping[str, Matrix], network: Network, names: list[str], reading: Reading
) -> None:
    """A sensor outside the network is most often a misspelt or misnumbered node."""
    known = {*network.nodes, *names}
    outside = [i for i in measured if i not in known]
    if outside and network.complete:
        raise InputError(
            f"sensors: the network has no node {quoted(outside[0])}"
            f"{hint(outside[0], network.nodes)}"
        )
    if outside and network.edges:
        reading.note(f"No edge touches these nodes, which have sensors: {listed(outside)}.")
