"""A shorthand for certificates, in which "[1 0; 0 2]" is a matrix and "(1 0)" a vector."""

import json

from exactobs.claims import Request
from exactobs.claims.evidence import Map, factor_evidence
from exactobs.exact import Matrix, Poly
from exactobs.model.codec import encode
from exactobs.model.evidence import Factor, Spectrum

from ..campaign import solved

DROP = "(drop this entry)"


def expand(value):
    if isinstance(value, dict):
        return {key: expand(x) for key, x in value.items() if x != DROP}
    if isinstance(value, list):
        return [expand(x) for x in value]
    if isinstance(value, str) and value[:1] + value[-1:] in ("[]", "()"):
        rows = [row.split() for row in value[1:-1].split(";")]
        return rows if value[0] == "[" else rows[0]
    return value


def by_node(*entries):
    return {str(k): entry for k, entry in enumerate(entries, 1)}


def links(text):
    """ "12 23" has the edges from 1 to 2 and from 2 to 3."""
    return [list(edge) for edge in text.split()]


class Draft:
    """A certificate. Each edit makes a new one; edits of a claim are of the last claim."""

    def __init__(self, data):
        self.data = expand(data)
        self.last = self.data["claims"][-1] if self.data["claims"] else None

    def __call__(self, checker):
        text = json.dumps(self.data)
        checker.verify(checker.parse(text), len(text))

    def top(self, **entries):
        return Draft(self.data | entries)

    def about(self, **entries):
        return self.top(problem=self.data["problem"] | entries)

    def claim(self, **entries):
        return self.top(claims=[*self.data["claims"][:-1], self.last | entries])

    def says(self, holds, **values):
        return self.claim(holds=holds).values(**values)

    def values(self, **entries):
        return self.claim(values=self.last["values"] | entries)

    def evidence(self, path="", **entries):
        """Set keys of the evidence, or of its part at a path such as "modes.0"."""
        part = whole = expand(self.last["evidence"])
        for key in filter(None, path.split(".")):
            part = part[int(key) if isinstance(part, list) else key]
        part |= entries
        return self.claim(evidence=whole)


def written(kind, holds, values, evidence, **problem):
    claim = {"kind": kind, "holds": holds, "values": values, "evidence": evidence}
    header = {"format": "exactobs-certificate", "version": 2}
    return Draft(header | {"problem": {"time": "discrete", **problem}, "claims": [claim]})


def honest(kind, leaders=None, rows=None, **problem):
    """The solver's certificate for one claim, after those that it rests on."""
    return Draft(solved(expand(problem), Request(claims=(kind,), leaders=leaders, rows=rows)))


def space(pivots, rest):
    return {"pivots": pivots, "rest": rest}


def everything(n):
    return space(list(range(n)), [[]] * n)


def factor(coefficients):
    """With its true roots, for discrete time. It may be reducible."""
    return encode(Factor, factor_evidence(Poly.of(coefficients.split()), True))


def spectrum(K, discrete=True):
    """The true spectrum of K, which does not name K."""
    return encode(Spectrum, Map(Matrix.of(expand(K)), discrete).spectrum) | {"matrix": DROP}


def escape(state, coefficients, power=1):
    return {"state": state, "factor": factor(coefficients), "power": power}


NOTHING = space([], [])
NO_ROOTS = {"factors": [], "multiplicities": [], "chains": []}
