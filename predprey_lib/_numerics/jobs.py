"""Long computations that an explorer can pause. Each is a generator, which yields where it may."""

from collections.abc import Generator
from typing import TypeVar

import numpy as np

T = TypeVar("T")
Job = Generator[None, None, T]


def finish(job: Job[T]) -> T:
    """Run a job to its end, with no warnings of overflow, and return its result."""
    try:
        with np.errstate(all="ignore"):
            while True:
                next(job)
    except StopIteration as end:
        return end.value
