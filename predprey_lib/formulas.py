"""The reader of typed formulas, for the course's checkers, which must read what models read."""

from ._equations.algebra import standard
from ._equations.parser import FUNCTIONS, MAX_LENGTH, MAX_NESTING, NAME, Parser, tidy, tokens

__all__ = ["FUNCTIONS", "MAX_LENGTH", "MAX_NESTING", "NAME", "Parser", "standard", "tidy", "tokens"]
