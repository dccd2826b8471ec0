"""These are defined in `basins.py` and `_numerics/sampling.py`."""

from .._numerics.sampling import curve
from .basins import separatrices

__all__ = ["curve", "separatrices"]
