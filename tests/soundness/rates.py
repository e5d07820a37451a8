"""The oracle's judge of `rate`: the joint matrix, shifted as a whole."""

from .algebra import eye, number
from .definitions import Network


def rate(S, holds, values):
    """For an observer without inputs. Its `steps`, like those of `observer`, may be left out."""
    bound, network = number(S.data["rate"]), Network(S, S.data["observer"])
    true = {"decoupled": network.decoupled()}
    if "steps" in values and S.discrete and network.is_zero_after(values["steps"]):
        true["steps"] = values["steps"]
    joint = network.joint
    network.joint = joint * (1 / bound) if S.discrete else joint + eye(joint.n) * bound
    true["nodes"] = {i: network.converges(i) for i in S.nodes}
    same = all(type(values.get(key)) is type(x) for key, x in true.items()) and values == true
    stated = same or (not holds and values == {})  # as by the residual test
    return bound > 0 and holds is all(true["nodes"].values()) and stated
