"""Turn a model's expressions into fast functions, once for all values of its parameters."""

import itertools
import math
import operator
from collections.abc import Sequence
from functools import cached_property, reduce

import numpy as np
import sympy as sp
from scipy.integrate import RK45

from .._numbers import Array
from .._numerics.system import OnArrays, OnFloats, OnRows
from .algebra import absolute, derivative, has_corners, per_capita, size, standard, term_shares

Assignment = tuple[sp.Symbol, sp.Expr]

_FOR_FLOATS = {"absolute": abs, "maximum": max, "minimum": min, "power": math.pow} | {
    "exponential": lambda z: math.exp(z) if z < 709 else math.inf,  # 1/(1 + exp(800)) is just 0
    "expm1": math.expm1,
    "quotient": operator.truediv,
    "signum": lambda z: (z > 0) - (z < 0),
}
_FOR_ARRAYS = {"absolute": np.abs, "maximum": np.maximum, "minimum": np.minimum} | {
    "exponential": np.exp,
    "product": lambda *zs: np.where(reduce(operator.or_, (z == 0 for z in zs)), 0, math.prod(zs)),
    "quotient": np.divide,
    "signum": np.sign,
    "unless_rounding": lambda z, size: np.where(np.abs(z) < 1e-14 * size, 0, z),
}


class Compiled:
    """The numerical side of a model. Each function is built when it is first needed.

    The user's names are replaced by v0, v1, ... and p0, p1, ..., so no typed text is compiled.
    """

    def __init__(
        self,
        equations: Sequence[sp.Expr],
        variables: Sequence[str],
        params: Sequence[str],
        discrete: bool,
    ) -> None:
        self._x = sp.symbols(f"v:{len(variables)}")
        self._p = sp.symbols(f"p:{len(params)}")
        named = map(sp.Symbol, [*variables, *params])
        self._renaming = dict(zip(named, [*self._x, *self._p], strict=True))
        self._right = [equation.xreplace(self._renaming) for equation in equations]
        self._change = [f - x if discrete else f for f, x in zip(self._right, self._x, strict=True)]
        self._solver_rates: dict[tuple[str, ...], OnFloats] = {}
        self._solver_steps: dict[tuple[str, ...], OnFloats] = {}
        self._others: dict[tuple[sp.Expr, ...], tuple[OnFloats, OnRows]] = {}
        self._discrete = discrete
        self.has_clock = any(f != 0 and not f.has(*self._x) for f in self._right)
        self.has_corners = any(map(has_corners, equations))
        self.constants = sorted({float(c) for f in equations for c in f.atoms(sp.Number)})

    @cached_property
    def right(self) -> OnArrays:
        """The right-hand side."""
        return self._on_arrays(self._right)

    @cached_property
    def step(self) -> OnFloats:
        """The right-hand side, for one point."""
        return self._on_floats(self._right)

    @cached_property
    def change(self) -> OnArrays:
        """What vanishes at an equilibrium: a flow's rate, or a map's next value minus this one."""
        return self._on_arrays(self._change)

    def jacobian(self, points: Array, values: Sequence[float] | Array) -> Array:
        """The Jacobian of the right-hand side, row after row."""
        result, n = self._jacobian(points, values), len(self._x)
        if not np.isfinite(result).all():
            # At x = 0 the slope of x*g is g, even where that of g is infinite, as for sqrt(x).
            g = self.reduced(points, values)
            for i, j in itertools.product(np.flatnonzero(self.factored), range(n)):
                exact = g[i] + self._discrete if i == j else np.where(np.isfinite(g[i]), 0, np.nan)
                result[n * i + j] = np.where(points[i] == 0, exact, result[n * i + j])
        return result

    @cached_property
    def jacobian_size(self) -> OnArrays:
        """The scale of each entry of the Jacobian."""
        return self._on_arrays([size(entry) for entry in self._right_slopes])

    @cached_property
    def symbolic_jacobian(self) -> sp.ImmutableMatrix:
        """The Jacobian in the user's own symbols."""
        back = {plain: named for named, plain in self._renaming.items()}
        n = len(self._x)
        return sp.ImmutableMatrix(n, n, [standard(f.xreplace(back)) for f in self._right_slopes])

    @cached_property
    def factored(self) -> list[bool]:
        """For each variable, whether it shows as a factor of its own change."""
        return [g != f or f == 0 for g, f in zip(self._reduced, self._change, strict=True)]

    @cached_property
    def reduced(self) -> OnArrays:
        """The change, divided by its own variable where that is a factor."""
        return self._on_arrays(self._reduced)

    @cached_property
    def has_poles(self) -> bool:
        """Whether the reduced change might pass through infinity."""
        parts = (part for g in self._reduced for part in g.atoms(sp.Pow, sp.tan))
        return any(f.has(*self._x) and not (f.is_Pow and f.exp.is_positive) for f in parts)

    @cached_property
    def linearized(self) -> OnArrays:
        """The reduced change, then its scale, then its Jacobian row after row."""
        sizes = [size(g) for g in self._reduced]
        return self._on_arrays([*self._reduced, *sizes, *self._slopes(self._reduced)])

    @cached_property
    def term_shares(self) -> OnArrays:
        """The share that each term of the reduced change has in its equation."""
        return self._on_arrays([share for g in self._reduced for share in term_shares(g)])

    @cached_property
    def linearized_at(self) -> OnFloats:
        """The reduced change and its Jacobian, for one point."""
        return self._on_floats([*self._reduced, *self._slopes(self._reduced)])

    @cached_property
    def jacobian_at(self) -> OnFloats:
        """The Jacobian and then the scale of each entry, for one point."""
        return self._on_floats([*self._right_slopes, *map(size, self._right_slopes)])

    @cached_property
    def per_capita(self) -> list[OnFloats | None]:
        """For each variable, its rate per head, or None if the rate does not vanish with it."""
        return [None if g is None else self._on_floats([g]) for g in self._per_capita]

    def solver_rates(self, roles: tuple[str, ...]) -> OnFloats:
        """The rates when each variable is "plain", held as its "log", or "absent" for good."""
        if roles not in self._solver_rates:
            rates, decoding = self._in_roles(roles)
            self._solver_rates[roles] = self._on_floats(rates, decoding)
        return self._solver_rates[roles]

    def solver_step(self, roles: tuple[str, ...]) -> OnFloats:
        """One Dormand-Prince step, written out in full so that it makes no further calls.

        It takes the row (z, z', anything), and the parameters followed by a weight for each
        variable and the step's length. It gives the row (new z, new z', the weighted error).
        """
        if roles not in self._solver_steps:
            rates, decoding = self._in_roles(roles)
            n, h = len(roles), sp.Symbol("h")
            z, k = sp.symbols(f"z:{n}"), [sp.symbols(f"k{stage}_:{n}") for stage in range(7)]

            def mixed(weights: Array) -> list[sp.Expr]:
                stages = [(sp.Float(w, 17), ks) for w, ks in zip(weights, k, strict=False) if w]
                return [h * sp.Add(*(w * ks[i] for w, ks in stages)) for i in range(n)]

            ends = sp.symbols(f"end:{n}")
            lines: list[Assignment] = []
            for weights, slopes in zip([*RK45.A[1:], RK45.B], k[1:], strict=True):
                lines += zip(ends, map(sp.Add, z, mixed(weights)), strict=True)
                lines += [*zip(self._x, ends, strict=True), *decoding]
                lines += zip(slopes, rates, strict=True)
            w = sp.symbols(f"w:{n}")
            error = sp.Add(*(a * absolute(e) for a, e in zip(w, mixed(RK45.E), strict=True)))
            inputs = [*z, *k[0], sp.Symbol("unused")], [*self._p, *w, h]
            self._solver_steps[roles] = self._on_floats([*ends, *k[6], error], lines, inputs)
        return self._solver_steps[roles]

    def others(self, expressions: tuple[sp.Expr, ...]) -> tuple[OnFloats, OnRows]:
        """Compile further expressions in the model's names, such as the rates of its events."""
        if expressions not in self._others:
            plain = [f.xreplace(self._renaming) for f in expressions]
            self._others[expressions] = self._on_floats(plain), self._on_rows(plain)
        return self._others[expressions]

    def _in_roles(self, roles: tuple[str, ...]) -> tuple[list[sp.Expr], list[Assignment]]:
        """The rates, and the lines that first turn each logarithm back into a population."""
        rates = [
            {"plain": f, "log": g, "absent": sp.S.Zero}[role]
            for f, g, role in zip(self._right, self._per_capita, roles, strict=True)
        ]
        logged = [x for x, role in zip(self._x, roles, strict=True) if role == "log"]
        return rates, [(x, sp.exp(x)) for x in logged]

    @cached_property
    def _jacobian(self) -> OnArrays:
        return self._on_arrays(self._right_slopes)

    @cached_property
    def _per_capita(self) -> list[sp.Expr | None]:
        return [per_capita(f, x, hidden=True) for f, x in zip(self._right, self._x, strict=True)]

    @cached_property
    def _reduced(self) -> list[sp.Expr]:
        divided = [per_capita(f, x) for f, x in zip(self._change, self._x, strict=True)]
        return [f if g is None else g for f, g in zip(self._change, divided, strict=True)]

    @cached_property
    def _right_slopes(self) -> list[sp.Expr]:
        return self._slopes(self._right)

    def _slopes(self, expressions: Sequence[sp.Expr]) -> list[sp.Expr]:
        return [derivative(f, x) for f in expressions for x in self._x]

    def _on_floats(
        self,
        expressions: Sequence[sp.Expr],
        first: Sequence[Assignment] = (),
        inputs: Sequence[Sequence[sp.Symbol]] = (),
    ) -> OnFloats:
        lines = [(name, _with_real_powers(value)) for name, value in first]
        return sp.lambdify(
            list(inputs or (self._x, self._p)),
            [_with_real_powers(f) for f in expressions],
            [_FOR_FLOATS, "math"],
            cse=lambda results: (lines, results),
            docstring_limit=0,
        )

    def _on_rows(self, expressions: Sequence[sp.Expr]) -> OnRows:
        arguments, modules = [self._x, self._p], [_FOR_ARRAYS, "numpy"]
        return sp.lambdify(arguments, list(expressions), modules, cse=True, docstring_limit=0)

    def _on_arrays(self, expressions: Sequence[sp.Expr]) -> OnArrays:
        function = self._on_rows(expressions)

        def evaluate(points: Array, values: Sequence[float] | Array) -> Array:
            result = np.empty((len(expressions), *points.shape[1:]))
            with np.errstate(all="ignore"):
                for i, entry in enumerate(function(points, np.array(values, dtype=float))):
                    result[i] = entry
            return result

        return evaluate


def _with_real_powers(f: sp.Expr) -> sp.Expr:
    """Python's ** would answer (-1)**0.5 with a complex number, where math.pow raises."""
    return f.replace(
        lambda part: part.is_Pow and not part.exp.is_Integer,
        lambda part: sp.Function("power")(*part.args),
    )
