"""SymPy's trees as plain data, and back, by an allow-list of classes.

No constructor is ever given a text to parse: SymPy would run it as Python.
"""

from collections.abc import Callable
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.functions.elementary.piecewise import ExprCondPair

from predprey_lib.formulas import standard

_FUNCTIONS = [kind for kind in vars(sp.functions).values() if isinstance(kind, sp.FunctionClass)]
# These are rebuilt as they stand, and the others by the constructor that made them.
_UNEVALUATED = {
    *_FUNCTIONS,
    sp.Add,
    sp.Mul,
    sp.Pow,
    sp.Mod,
    sp.Eq,
    sp.Ne,
    sp.Lt,
    sp.Le,
    sp.Gt,
    sp.Ge,
}
_OTHERS = {sp.Tuple, sp.Derivative, sp.Integral, sp.Sum, sp.Product, sp.Subs, sp.Lambda, sp.Order}
_OTHERS |= {sp.And, sp.Or, sp.Not, sp.Interval, sp.FiniteSet, sp.Union, sp.UnevaluatedExpr}
_OTHERS |= {sp.Limit, sp.CRootOf}
_CLASSES = {kind.__name__: kind for kind in (*_UNEVALUATED, *_OTHERS, ExprCondPair)}
_CONSTANTS = {
    name: getattr(sp, name)
    for name in "pi E I oo zoo nan true false EulerGamma GoldenRatio Catalan EmptySet".split()  # noqa: SIM905
} | {"-oo": -sp.oo}
_NAMES = {name: getattr(sp, name) for name in ("S", "N", "O", "Q", "gamma", "beta")}  # as letters


class Unlisted(Exception):
    """A value is not SymPy's, or has a part that is not on the list."""


def pack(value: Any, spend: Callable[[int], None]) -> Any:
    """`spend` is told of each node and its size, and may raise an error to stop."""
    if name := next((name for name, known in _NAMES.items() if value is known), None):
        return ["name", name]
    if isinstance(value, sp.MatrixBase):
        return ["matrix", *value.shape, *(_tree(entry, spend) for entry in value)]
    if isinstance(value, sp.NDimArray):
        entries = sp.flatten(value.tolist()) if value.shape else [value[()]]
        return ["array", [*map(int, value.shape)], *(_tree(entry, spend) for entry in entries)]
    if isinstance(value, sp.Poly):
        return ["poly", *(_tree(part, spend) for part in (value.as_expr(), *value.gens))]
    if not isinstance(value, sp.Basic) or isinstance(value, sp.MatrixExpr):
        raise Unlisted
    return _tree(value, spend)


def _tree(node: Any, spend: Callable[[int], None]) -> Any:
    spend(0)
    if not isinstance(node, sp.Basic):
        raise Unlisted
    if isinstance(node, sp.Symbol):
        return ["symbol", node.name, node.assumptions0, getattr(node, "dummy_index", None)]
    if isinstance(node, sp.Rational):
        spend((node.p.bit_length() + node.q.bit_length()) // 4)
        return ["rational", hex(node.p), hex(node.q)]
    if isinstance(node, sp.Float):
        spend(node._prec // 4)
        return ["float", node._prec, *map(hex, node._mpf_)]
    if name := next((name for name, known in _CONSTANTS.items() if node is known), None):
        return ["constant", name]
    name = type(node).__name__
    if isinstance(node, AppliedUndef) or _CLASSES.get(name) is type(node):
        kind = "undefined" if isinstance(node, AppliedUndef) else "call"
        return [kind, name, *(_tree(part, spend) for part in node.args)]
    for simpler in (standard, lambda n: n.doit(), lambda n: n.evalf(30) if n.is_number else n):
        if type(found := simpler(node)) is not type(node):  # such as a function of their own
            return _tree(found, spend)
    raise Unlisted


def unpack(tree: Any) -> Any:
    match tree:
        case ["name", str(name)]:
            return _NAMES[name]
        case ["matrix", int(rows), int(columns), *entries]:
            return sp.Matrix(rows, columns, [*map(_node, entries)])
        case ["array", [*shape], *entries]:
            found = [*map(_node, entries)]
            return sp.Array(found, tuple(map(int, shape))) if shape else sp.Array(*found)
        case ["poly", *parts]:
            return sp.Poly(*map(_node, parts))
    return _node(tree)


def _node(tree: Any) -> sp.Basic:
    match tree:
        case ["symbol", str(name), dict(assumed), None | int() as index]:
            facts = {fact: bool(holds) for fact, holds in assumed.items()}
            return sp.Symbol(name, **facts) if index is None else sp.Dummy(name, index, **facts)
        case ["rational", str(top), str(bottom)]:
            return sp.Rational(int(top, 16), int(bottom, 16))
        case ["float", int(precision), *parts]:
            return sp.Float._new(tuple(int(part, 16) for part in parts), precision, zero=False)
        case ["constant", str(name)]:
            return _CONSTANTS[name]
        case ["undefined", str(name), *parts]:
            return sp.Function(name)(*map(_node, parts))
        case ["call", str(name), *parts]:
            options = {"evaluate": False} if _CLASSES[name] in _UNEVALUATED else {}
            return _CLASSES[name](*map(_node, parts), **options)
    raise ValueError("This is no packed formula.")
