"""Tidy an equation as people type or paste it, and read its left-hand side."""

import re
import unicodedata
from typing import NamedTuple

from .._errors import ModelError

MAX_LENGTH = 1000
NAME = r"[^\W\d_]\w*"

_PASTED = {"-": "−–—‐‑‒﹣", "*": "·⋅∙•×∗✕", "/": "÷∕⁄", "'": "′’‘ʹʼ´", "": "\u200b\ufeff\u00ad"}
_PLAIN = {ord(odd): plain for plain, odds in _PASTED.items() for odd in odds}
# A bare root sign covers one number or name. In √f(x) it is not clear where that ends.
_BARE_ROOT = re.compile(rf"√ ?((?>[0-9.]+(?:[eE][-+]?[0-9]+)?)|(?>{NAME})(?!\())")
_FLOW_SIDES = (rf"({NAME})'", rf"d({NAME})/dt", rf"d/dt\(?({NAME})\)?", rf"({NAME})\u0307")
_MAP_SIDES = (rf"({NAME})_next", rf"({NAME})\+")


class Line(NamedTuple):
    """One line of a model: a variable's equation, or a helper's formula."""

    name: str
    right: str
    text: str  # the whole line, tidied
    is_helper: bool = False


def tidy(text: str) -> str:
    """Turn the typography of a PDF into plain signs: y² into y^(2), N₁ into N1, √x into sqrt(x)."""
    text = re.sub("⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᵝᵞᵟᶿ]+", r"^(\g<0>)", text)
    text = re.sub(r"[¼-¾⅐-⅞]", r"(\g<0>)", text).replace("˙", "\u0307").translate(_PLAIN)
    text = " ".join(unicodedata.normalize("NFKC", text).translate(_PLAIN).split())
    text = re.sub(r"(?<=\w)√", " √", _BARE_ROOT.sub(r"√(\1)", text))
    return re.sub(r"√(?=\w)", "√ ", text).replace("√", "sqrt")


def split(equation: object, discrete: bool) -> Line:
    """Read which variable or helper a line defines."""
    example = "x_next = r*x" if discrete else "x' = r*x"
    if not isinstance(equation, str):
        raise ModelError(
            f'Each equation is a text in quotes, such as "{example}", but one is of type '
            f"{type(equation).__name__}. Separate equations with commas, and put the "
            'parameters last, as params={"r": 0.5}.'
        )
    if len(equation) > MAX_LENGTH:
        raise ModelError(
            f"An equation has {len(equation):,} characters, and the limit is {MAX_LENGTH:,}. "
            "Shorten it by naming its constant parts as parameters."
        )
    text = tidy(equation)
    if text.count("=") != 1:
        raise ModelError(
            f'"{text}" needs exactly one = sign, as in "{example}". '
            "Give each equation its own quotes, with a comma between them."
        )
    left, right = text.split("=")
    if variable := _variable(left, _MAP_SIDES if discrete else _FLOW_SIDES):
        return Line(variable, right, text)
    if _variable(left, _FLOW_SIDES if discrete else _MAP_SIDES):
        kind, other = ("a rate", "Flow") if discrete else ("a next value", "Map")
        raise ModelError(f'{text} gives {kind}. Use pp.{other}, or write it like "{example}".')
    if re.fullmatch(NAME, left.strip()):
        return Line(left.strip(), right, text, is_helper=True)
    wanted = "x_next" if discrete else "x' or dx/dt"
    raise ModelError(f'The left side of {text} must look like {wanted}, not "{left.strip()}".')


def _variable(left: str, patterns: tuple[str, ...]) -> str | None:
    if re.search(r"\w \w", re.sub(r"^d ?(/ ?dt)?|/ ?d t", "", left)):
        return None  # "a x' = ..." must not be read as a variable named ax
    left = left.replace(" ", "")
    for spelling in (left, unicodedata.normalize("NFD", left)):  # NFD lifts the dot off ẋ
        for pattern in patterns:
            if match := re.fullmatch(pattern, spelling):
                return match[1]
    return None
