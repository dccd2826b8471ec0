"""Running the course: the self-checks of its exercise sets.

`questions` is the whole public interface. Modules that start with _ may change.
"""

from typing import TYPE_CHECKING

__all__ = ["questions"]

if TYPE_CHECKING:
    from .checks.session import questions
else:

    def __getattr__(name: str) -> object:
        """Import on first use: the process that runs a notebook in grading must hold no checker."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from .checks.session import questions

        return questions

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
