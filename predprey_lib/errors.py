"""The three ways a call can fail."""


class ModelError(ValueError):
    """The equations, a parameter, a start or another argument cannot be used."""


class DataError(ValueError):
    """A table cannot be found or read."""


class AnalysisError(Exception):
    """The question has no honest answer, such as the period of an orbit that never closes."""
