"""The time and memory that a new Python process needs to reach a first result."""

import statistics
import subprocess
import sys

_ROUNDS = 5
_BASELINE = "import numpy, sympy"
_EQUILIBRIA = "import predprey_lib as pp; pp.equilibria(pp.models.logistic())"
_HEAVY = {"scipy", "pandas", "matplotlib", "ipywidgets"}
_PROGRAMS = {
    "import predprey_lib": "import predprey_lib",
    "a model's equilibria": _EQUILIBRIA,
    "every public name": "from predprey_lib import *",
}
_MEASURED = """
import time, psutil
began = time.perf_counter()
{}
print(time.perf_counter() - began, psutil.Process().memory_info().rss / 1e6)
"""


def _run(program: str) -> list[str]:
    return subprocess.check_output([sys.executable, "-c", program], text=True).split()


def _cost(program: str) -> list[float]:
    """Seconds, and resident megabytes."""
    return [float(word) for word in _run(_MEASURED.format(program))]


def main() -> bool:
    programs = {_BASELINE: _BASELINE} | _PROGRAMS
    rounds = [{name: _cost(code) for name, code in programs.items()} for _ in range(_ROUNDS)]
    costs = {
        name: [statistics.median(one[name][k] for one in rounds) for k in (0, 1)]
        for name in programs
    }
    base_seconds, base_memory = costs[_BASELINE]
    for name, (seconds, memory) in costs.items():
        print(
            f"{name}: {seconds:.3f} s ({seconds / base_seconds:.2f} times the first), "
            f"{memory:.0f} MB ({memory / base_memory:.2f} times)"
        )
    loaded = _run(f"{_EQUILIBRIA}; import sys; print(*sys.modules)")
    heavy = sorted(_HEAVY.intersection(loaded))
    print(f"Heavy packages that a model's equilibria load: {', '.join(heavy) or 'none'}")
    return not heavy
