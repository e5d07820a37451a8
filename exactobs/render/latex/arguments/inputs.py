"""The argument that the inputs of the plant reach the error of an observer, or do not."""

from __future__ import annotations

from ....model.inputs import Inputs
from ....model.kinds.observers import InputEvidence, Response
from .. import derived
from ..background import Fact
from ..system import per_node
from ..writer import Writer
from .rowsets import STEPS

EVERY_INPUT = Fact(
    "every-input",
    "convergence for every input",
    "Let an error of a linear system tend to zero from every initial state when the input is zero."
    " It does so for every input exactly when it stays zero from rest, whatever the input is.",
    "The error is the sum of its responses to the initial state and to the input, so the condition"
    r" is sufficient. If it fails, the transfer function $@T$ from the input to the error is not"
    r" zero. Being rational, it is not zero at some $\lambda$ on the boundary of the stable region"
    r" that is no eigenvalue. An exponential input with this $\lambda$ then gives, from one"
    " initial state, an error of constant size that is not zero. Its real or its imaginary part,"
    " which a sinusoid causes, does not tend to zero.",
)


def _letters(inputs: Inputs) -> list[str]:
    return ["@u"] * bool(inputs.known) + ["@w"] * bool(inputs.unknown)


def _signal(inputs: Inputs, position: int) -> str:
    letter, number = inputs.named(position)
    return f"@{letter}" if number is None else f"{letter}_{{{number}}}"


def _disturbed(w: Writer, evidence: InputEvidence) -> list[str]:
    return w.in_order(name for found in evidence.disturbances for name in found.responses)


def setting(w: Writer) -> None:
    """Opens a statement or a proof, whose first part is about the observer without inputs."""
    if letters := _letters(Inputs(w.problem)):
        w.say(f"First let {' and '.join(f'${letter}=@0$' for letter in letters)}.")


def state(w: Writer, evidence: InputEvidence | None, holds: bool) -> None:
    """What the inputs change in the statement."""
    if evidence is None:
        return
    every = " and ".join(f"${letter}$" for letter in _letters(Inputs(w.problem)))
    disturbed = _disturbed(w, evidence)
    if holds:
        w.say(f"All this holds for every {every}.")
    elif w.single_plant:
        w.say(f"But the observer does not converge for every {every}.")
    elif disturbed:
        w.say(f"But it does not converge for every {every} at {w.nodes(disturbed)}.")
    if not holds and evidence.tracking is not None and not w.single_plant:
        w.say(f"Any other node that converges does so for every {every}.")


def prove(w: Writer, evidence: InputEvidence | None) -> None:
    if evidence is None:
        return
    inputs = Inputs(w.problem)
    w.paragraph()
    w.say(f"Now admit inputs. By {w.fact(EVERY_INPUT)} it is enough to start from rest.")
    if evidence.tracking is not None:
        _unreached(w, inputs, evidence)
    responses = [(x.input, *pair) for x in evidence.disturbances for pair in x.responses.items()]
    for position, name, response in responses[:STEPS]:
        _response(w, _signal(inputs, position), name, response)
    if len(responses) > STEPS:
        w.say("The certificate gives such inputs for the other nodes that are disturbed.")


def _unreached(w: Writer, inputs: Inputs, evidence: InputEvidence) -> None:
    assert evidence.tracking is not None
    Z, subspace = f"@Z{w.i}", evidence.subspace
    formulas = per_node(w, "@Z", derived.tracking(w.problem, evidence.tracking))
    X, K, state = ("", "@A", "@x") if subspace is None else ("@X", r"@\Lambda", "@q")
    equations = [f"{Z}{K}={w.over_neighbours(f'@F{w.ij}@Z{w.j}', f'@G{w.ij}@C{w.j}{X}')}"]
    on_u, on_w = ("@B", "@B_w") if subspace is None else ("@M_u", "@M_w")
    if subspace is not None:
        named = {X: subspace.X, K: subspace.K}
        named[on_u] = subspace.M.columns(range(inputs.known))
        named[on_w] = subspace.M.columns(range(inputs.known, inputs.count))
        formulas = [w.matrix(a, M) for a, M in named.items() if 0 not in M.shape] + formulas
        equations.insert(0, f"@A@X=@X{K}")
    if inputs.known:
        equations += [f"@X{on_u}=@B"] * bool(X) + [f"{Z}{on_u}=@U{w.i}{_through(w, '@G')}"]
    if inputs.unknown:
        equations += [f"@X{on_w}=@B_w"] * bool(X) + [f"{Z}{on_w}=@0"]
    if formulas:
        w.say("With")
        w.show(*formulas, end=",")
        w.say("we have" if w.single_plant else "every node satisfies")
    else:
        w.say("Empty matrices satisfy")
    w.show(*equations)
    if subspace is None:
        w.say(f"So $@z{w.i}={Z}@x$ at all times.")
    else:
        terms = [f"{on_u}@u"] * bool(inputs.known) + [f"{on_w}@w"] * bool(inputs.unknown)
        w.say(f"So $@x=@X@q$ and $@z{w.i}={Z}@q$ at all times, where")
        w.say(f"${w.next('@q')}={K}@q+{'+'.join(terms)}$.")
    estimate = f"@H{w.i}{Z}"
    if any(node.J for node in inputs.observer.values()):
        estimate += "+" + w.over_neighbours(f"@J{w.ij}@C{w.j}{X}")
    wanted = w.wanted(next(iter(inputs.observer))) if w.single_plant else "@L_i"
    error = f"({estimate}-{wanted}{X}){state}"
    direct = f"@V{w.i}{_through(w, '@J')}"
    has_direct = any(node.V is not None or node.J for node in inputs.observer.values())
    if inputs.known and has_direct:
        error += f"+({direct})@u" if w.problem.D is not None else f"+{direct}@u"
    where = "" if w.single_plant else " at each node that is said to converge for every input"
    w.say(f"The error is then ${error}$, and its coefficients are zero{where}.")


def _through(w: Writer, block: str) -> str:
    """What a node's blocks on y take of D u, as a further term."""
    return "" if w.problem.D is None else "+" + w.over_neighbours(f"{block}{w.ij}@D{w.j}")


def _response(w: Writer, signal: str, name: str, response: Response) -> None:
    error, k = w.of("@e", name), response.delay
    if w.discrete:
        value = w.at(error, str(k))
    else:
        value = f"{error}^{{({k})}}(0^+)" if k else f"{error}(0^+)"
    w.say(f"A unit step in ${signal}$ gives")
    w.show(w.matrix(value, response.error), end=",")
    w.say("which is not zero.")
