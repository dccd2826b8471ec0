"""The questions of each exercise set. The set NAME is `SET` in the module set_NAME."""

import difflib
import importlib
import pkgutil

from ..checks.declarations import QuestionSet


def names() -> list[str]:
    return sorted(module.name.removeprefix("set_") for module in pkgutil.iter_modules(__path__))


def load(name: str) -> QuestionSet:
    if name not in names():
        close = difflib.get_close_matches(str(name), names(), 1, 0.4)
        raise ValueError(
            f"There is no exercise set {name!r}. "
            + (f'Did you mean "{close[0]}"? ' if close else "")
            + f"The sets are: {', '.join(names())}."
        )
    return importlib.import_module(f"{__name__}.set_{name}").SET
