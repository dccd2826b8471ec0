"""An answer as plain data, and back: as much of it as a checker looks at.

Built-in, NumPy and SymPy values are rebuilt. Any other object becomes a likeness, with its parts,
its labels and its repr. `unpack` takes its input from a student's process, and runs none of it.
"""

import base64
import contextlib
import numbers
import reprlib
from collections import UserList
from collections.abc import Callable, Collection, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
import sympy as sp

from ...checks.namespace import NotRun
from ...checks.trials import Attempt, Recording, attempt
from . import symbolic

_MAX_PARTS, _MAX_BYTES, _MAX_TEXT, _MAX_DEPTH = 20_000, 1_000_000, 20_000, 12
_CONTAINERS = {"list": list, "tuple": tuple, "set": set, "frozenset": frozenset}
_SHORT = reprlib.Repr()
_SHORT.maxstring = _SHORT.maxother = 200
_SHORT.maxlist = _SHORT.maxtuple = _SHORT.maxset = _SHORT.maxdict = 12


class TooLarge(Exception):
    """No question asks for so much."""


def as_text(value: Any) -> str:
    """A value on one short line, for whoever marks it."""
    if callable(value) and not isinstance(value, sp.Basic):
        return "a function"
    with contextlib.suppress(ValueError), np.printoptions(legacy="1.25"):
        return " ".join((value if isinstance(value, str) else _SHORT.repr(value)).split())[:300]
    return "a huge number"


def pack_answer(answer: Any, trials: Any) -> Any:
    """`trials` is None, or the seconds for a call and the packed arguments of each."""
    try:
        if not (trials and callable(answer)):
            return pack(answer)
        attempts = []
        for arguments in unpack(trials[1]):
            attempts.append(made := attempt(answer, arguments, trials[0]))
            if made.failure or made.result is None:
                break
        return ["recording", pack([tuple(made) for made in attempts])]
    except (TooLarge, RecursionError):
        return ["too large"]


def pack(value: Any) -> Any:
    return _Packer().pack(value, 0)


class _Packer:
    def __init__(self) -> None:
        self._parts, self._bytes = _MAX_PARTS, _MAX_BYTES

    def _spend(self, size: int = 0) -> None:
        self._parts, self._bytes = self._parts - 1, self._bytes - size
        if self._parts < 0 or self._bytes < 0:
            raise TooLarge

    def pack(self, value: Any, depth: int) -> Any:
        kind = type(value)
        self._spend()
        if depth > _MAX_DEPTH:
            raise TooLarge
        if value is None or kind in (bool, float):
            return value
        if kind is str:
            self._spend(len(value := _shortened(value, _MAX_TEXT)))
            return value
        if kind is int:
            self._spend(value.bit_length() // 4)
            return ["int", hex(value)]
        if kind is complex:
            return ["complex", value.real, value.imag]
        if value is ...:
            return ["dots"]
        if kind is NotRun:
            return ["not run", value.name]
        if kind is Decimal:
            return ["decimal", str(value)]
        if kind is Fraction:
            return ["fraction", *self._each(value.as_integer_ratio(), depth)]
        if kind in _CONTAINERS.values():
            return [kind.__name__, *self._each(value, depth)]
        if kind is dict:
            return ["dict", *self._each(value.items(), depth)]
        if isinstance(value, np.ndarray | np.generic):
            return self._array(value, depth)
        with contextlib.suppress(symbolic.Unlisted):
            return ["sympy", symbolic.pack(value, self._spend)]
        return self._likeness(value, depth)

    def _each(self, values: Any, depth: int) -> list[Any]:
        return [self.pack(value, depth + 1) for value in values]

    def _array(self, value: Any, depth: int) -> Any:
        array = np.asarray(value)
        if array.dtype.kind in "biufcU" and not np.ma.is_masked(value):
            self._spend(array.nbytes)
            content = base64.b64encode(array.tobytes()).decode()
            return ["array", array.dtype.str, array.shape, content, isinstance(value, np.generic)]
        self._spend(array.size)
        return ["objects", array.shape, *self._each(np.ma.ravel(value).tolist(), depth)]

    def _likeness(self, value: Any, depth: int) -> Any:
        content: Any
        text, base, content = _shortened(repr(value), 200), "object", None
        traits = {
            name: getattr(value, name) for name in ("point", "_fields") if hasattr(value, name)
        }
        if hasattr(value, "iterrows") and value.shape[1] == 1:
            value = value.iloc[:, 0]
        if hasattr(value, "iterrows"):
            base, content = "sequence", (row for _, row in value.iterrows())
        elif isinstance(value, Mapping):
            base, content = "dict", value.items()
        elif found := next((one for one in _SCALARS if isinstance(value, one[0])), None):
            base, content = found[1].__name__, [found[1](value)]
        elif isinstance(value, Collection) and not isinstance(value, bytes | type):
            bases = ((Set, "set"), (tuple, "tuple"), (list, "list"), (object, "sequence"))
            base, content = next(name for kind, name in bases if isinstance(value, kind)), value
            traits |= {"labels": [*map(str, value.keys())]} if hasattr(value, "keys") else {}
        elif callable(value):
            base = "function"
        else:
            with contextlib.suppress(Exception):
                base, content = "convertible", [complex(value)]
        parts = self._each(() if content is None else content, depth)
        return ["like", base, text, self.pack(traits, depth), *parts]


_SCALARS: tuple[tuple[Any, type], ...] = (
    (str, str),
    (numbers.Integral, int),
    (numbers.Real, float),
    (numbers.Complex, complex),
)


def _shortened(text: str, end: int) -> str:
    """Messages quote only the two ends of a long text."""
    return text if len(text) <= 2 * end else text[:end] + text[-end:]


def unpack(packed: Any) -> Any:
    """Raise some error, if this is not what `pack` or `pack_answer` gives."""
    match packed:
        case None | bool() | float() | str():
            return packed
        case ["int", str(digits)]:
            return int(digits, 16)
        case ["complex", float(real), float(imaginary)]:
            return complex(real, imaginary)
        case ["dots"]:
            return ...
        case ["not run", str(name)]:
            return NotRun(name)
        case ["decimal", str(digits)]:
            return Decimal(digits)
        case ["fraction", top, bottom]:
            return Fraction(unpack(top), unpack(bottom))
        case ["list" | "tuple" as kind, *parts]:
            return _CONTAINERS[kind](map(unpack, parts))
        case ["set" | "frozenset" as kind, *parts]:  # in its order, by which messages count items
            items = [*map(unpack, parts)]
            return type(kind, (_CONTAINERS[kind],), {"__iter__": lambda _: iter(items)})(items)
        case ["dict", *pairs]:
            return dict(map(unpack, pairs))
        case ["array", str(kind), shape, str(content), scalar] if np.dtype(kind).kind in "biufcU":
            array = np.frombuffer(base64.b64decode(content), kind).reshape(shape).copy()
            return array[()] if scalar else array
        case ["objects", shape, *parts]:
            return np.fromiter(map(unpack, parts), object).reshape(shape)
        case ["sympy", tree]:
            return symbolic.unpack(tree)
        case ["like", str(base), str(text), traits, *parts]:
            return _like(base, text, unpack(traits), [*map(unpack, parts)])
        case ["recording", attempts]:
            return Recording([Attempt(*made) for made in unpack(attempts)])
        case ["too large"]:
            raise TooLarge
    raise ValueError("This is no packed value.")


def _like(base: str, text: str, traits: dict[str, Any], parts: list[Any]) -> Any:
    members: dict[str, Any] = {
        name: traits[name] for name in ("point", "_fields") if name in traits
    }
    members["__repr__"] = lambda _: text
    if "labels" in traits:
        members["keys"] = lambda _: traits["labels"]

    def kind(parent: type, **more: Callable[..., Any]) -> Any:
        return type("Likeness", (parent,), members | more)

    if scalar := next((one for _, one in _SCALARS if one.__name__ == base), None):
        return kind(scalar)(*parts)
    if base == "set":
        return kind(frozenset, __iter__=lambda _: iter(parts))(parts)
    if base == "function":
        return kind(object, __call__=lambda _: None)()
    if base == "convertible":
        return kind(object, __complex__=lambda _: parts[0])()
    if base == "object":
        return kind(object)()
    return kind({"tuple": tuple, "list": list, "dict": dict, "sequence": UserList}[base])(parts)
