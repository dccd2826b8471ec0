"""Running the course: the self-checks of its exercise sets, and the `predprey` command.

`questions` is the whole public interface. The modules may change. Their imports run one way:
cli -> classroom -> sets -> checks, and session -> sets.
"""

from typing import TYPE_CHECKING

__all__ = ["questions"]

if TYPE_CHECKING:
    from .session import questions
else:

    def __getattr__(name: str) -> object:
        """Import on first use: the process that runs a notebook in grading must hold no checker."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from .session import questions

        return questions

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
