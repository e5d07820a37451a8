"""The exceptions that callers may catch. A false claim is a result, never an exception."""


class InputError(ValueError):
    """The input is unusable; the message names the place and the cause.

    Examples
    --------
    >>> import exactobs as xo
    >>> try:
    ...     xo.Problem("[1 2 3; 4 5 6]")
    ... except xo.InputError:
    ...     print("A must be square")
    A must be square
    """


class UndecidedError(Exception):
    """A verdict was demanded of a claim that is neither proved nor refuted.

    Taking the truth value of such a claim raises it; `Claim.holds` gives None instead.

    Examples
    --------
    >>> import exactobs as xo
    >>> kind = "minimal-leader-sets"
    >>> claim = xo.certify("ring", kind, time_limit=0)[kind]
    >>> try:
    ...     bool(claim)
    ... except xo.UndecidedError:
    ...     print("the search had no time")
    the search had no time
    """


class NoObserverError(Exception):
    """The observer that was asked for does not exist; the message says why.

    Examples
    --------
    >>> import exactobs as xo
    >>> try:
    ...     xo.design(xo.Problem("[2 0; 0 3]", "[1 0]", time="discrete"))
    ... except xo.NoObserverError:
    ...     print("the mode 3 is unstable and unobservable")
    the mode 3 is unstable and unobservable
    """


class CertificateError(Exception):
    """The checker rejected a certificate; the message names the claim and the failed step.

    Examples
    --------
    >>> import exactobs as xo
    >>> import json
    >>> forged = json.loads(xo.certify("ring", "stable").json())
    >>> forged["claims"][0]["holds"] = True
    >>> try:
    ...     xo.check(forged)
    ... except xo.CertificateError:
    ...     print("rejected")
    rejected
    """
