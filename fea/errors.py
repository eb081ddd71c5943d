"""The error for a valid case that could not be solved."""


class SolveError(RuntimeError):
    """The input is valid, but meshing or solving failed; the message says at which step."""
