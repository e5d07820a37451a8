"""The oracle's judge of `rate`: the joint matrix, shifted as a whole."""

from .algebra import eye, number
from .definitions import Network
from .forced import is_undisturbed


def rate(S, holds, values):
    """Its `steps`, like those of `observer`, may be left out."""
    bound, network = number(S.data["rate"]), Network(S, S.data["observer"])
    true = {"decoupled": network.decoupled()}
    if "steps" in values and S.discrete and network.is_zero_after(values["steps"]):
        true["steps"] = values["steps"]
    undisturbed = {i: is_undisturbed(S, network, i) for i in S.nodes}
    joint = network.joint
    network.joint = joint * (1 / bound) if S.discrete else joint + eye(joint.n) * bound
    true["nodes"] = {i: network.converges(i) and undisturbed[i] for i in S.nodes}
    same = all(type(values.get(key)) is type(x) for key, x in true.items()) and values == true
    names_no_node = values in ({}, {"decoupled": true["decoupled"]})
    stated = same or (not holds and names_no_node)
    is_a_rate = bound > 0 and (bound <= 1 or not S.discrete)
    return is_a_rate and holds is all(true["nodes"].values()) and stated
