"""The exceptions that callers may catch. A false claim is a result, never an exception."""


class InputError(ValueError):
    """The input is unusable; the message names the place and the cause."""


class UndecidedError(Exception):
    """A verdict was demanded of a claim that is neither proved nor refuted."""


class NoObserverError(Exception):
    """The observer that was asked for does not exist; the message says why."""


class CertificateError(Exception):
    """The checker rejected a certificate; the message names the claim and the failed step."""
