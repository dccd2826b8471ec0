"""Real counts of animals, each with its credit and its caveats."""

from .catalog import load

__all__ = ["load"]
