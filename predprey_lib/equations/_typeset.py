"""Typeset a model's equations."""

from collections.abc import Mapping, Sequence

import sympy as sp
from sympy.printing.latex import LatexPrinter

from ._functions import standard
from ._parser import Parser
from ._text import Line


class _AsTyped(LatexPrinter):
    """Keeps the terms of a sum in their typed order, where SymPy would write -h*y/x + 1."""

    def __init__(self, sums: Sequence[Sequence[sp.Expr]]) -> None:
        super().__init__({"ln_notation": True})
        typed = [[standard(term) for term in terms] for terms in sums]
        self._typed = {frozenset(terms): terms for terms in typed if len(set(terms)) == len(terms)}

    def _as_ordered_terms(self, expr: sp.Expr, order: str | None = None) -> list[sp.Expr]:
        return self._typed.get(frozenset(expr.args)) or expr.as_ordered_terms()


def typeset(lines: Sequence[Line], params: Mapping[str, float], discrete: bool) -> str:
    """Return LaTeX for the equations, with the parameters' values beside them."""
    mark = r"_{\mathrm{next}}" if discrete else "'"
    names, rows = [line.name for line in lines], []
    for name, right, text, is_helper in lines:
        parser = Parser(right, text, names, list(params))
        expression = standard(parser.parse())
        formula = _AsTyped(parser.sums).doprint(expression)
        rows.append(f"{{{sp.latex(sp.Symbol(name))}}}{'' if is_helper else mark} &= {formula}")
    return beside_values(rows, params)


def beside_values(rows: Sequence[str], params: Mapping[str, float]) -> str:
    """Return LaTeX for aligned rows, and the parameters' values."""
    values = [
        f"{sp.latex(sp.Symbol(name))} = {sp.latex(sp.Float(value, 6))}".removesuffix(".0")
        for name, value in params.items()
    ]
    system = r"\begin{aligned}" + r" \\ ".join(rows) + r"\end{aligned}"
    return rf"$\displaystyle {system} \qquad " + r",\; ".join(values) + " $"
