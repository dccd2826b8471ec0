"""These are defined in `system.py`."""

from .system import UNDEFINED, Coordinates

__all__ = ["UNDEFINED", "Coordinates"]
