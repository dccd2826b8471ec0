"""Read what stands around a value: its name, as in "K = 6.6", or a bound, as in "m > b*d*K/a"."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from predprey_lib.formulas import FUNCTIONS, NAME

from .checker import NotYet
from .notation import in_full

ONE_SIDE = (
    "Give one value, and not an equation or an inequality. Solve for what the question asks, "
    "and give only the other side. For a threshold, give the value at the boundary."
)

_SIGNS = {
    "≥": r">=|⩾|\bat least\b",
    "≤": r"<=|⩽|\bat most\b",
    ">": r"\b(?:above|(?:more|greater|larger) than)\b",
    "<": r"\b(?:below|(?:less|smaller) than)\b",
    "=": r"==|~=?|[≈≃≅:]|\b(?:is|about|around|roughly|approx(?:imately|\.)?)(?!\w)"
    r"|(?<=\w\w\w )at(?= -?\.?\d)",  # "collapse at 35.8", but not a times t
}
MIRROR = dict(zip("<>≤≥=", "><≥≤=", strict=True))
_CALL = rf"(?:{'|'.join(name for name in FUNCTIONS if name != 'abs')}) ?\("
_WORDS = rf"(?!{_CALL}){NAME}'?(?:(?: |(?<=')_|(?<=\w\w\w)-)\w+'?)*"
_LABEL = re.compile(
    rf"\|?{_WORDS}(?:1/2|[-*+])?\|?"  # K, x', P*, |λ|, half-life, t_1/2
    r"(?: ?[(\[][\w,*^' ]*[)\]]['*]?)?"  # H(x, y), E[x^2]'
    r"|d ?[\w^()\[\]]+ ?/ ?dt|d/dt ?[\w^()\[\]]+|\([\w^()]+\)'"  # dx/dt, d(x^2)/dt, (x^2)'
)


class Statement(NamedTuple):
    """`label sign sides[0] = sides[1] = ...`, with the label on the left. It may be "".

    `claim` is 1 or -1 if the text goes on to say "> 0" or "< 0".
    """

    label: str
    sign: str
    sides: tuple[Any, ...]
    claim: int = 0


def statement(entry: Any) -> Statement:
    if isinstance(entry, str):
        return _typed(entry)
    if not isinstance(entry, sp.core.relational.Relational):
        return Statement("", "=", (entry,))
    sign = {"==": "=", ">=": "≥", "<=": "≤"}.get(entry.rel_op, entry.rel_op)
    for one in (entry, entry.reversed) if sign in MIRROR else ():
        if isinstance(one.lhs, sp.Symbol | AppliedUndef | sp.Derivative):
            return Statement(str(one.lhs), sign if one is entry else MIRROR[sign], (one.rhs,))
    if sign != "=":
        raise NotYet(ONE_SIDE)
    return Statement("", sign, entry.args)


@lru_cache(maxsize=4096)
def _typed(text: str) -> Statement:
    sides, signs, claim = _cut_at_signs(text)
    if signs and signs[-1] != "=" and sides[0] and not is_label(sides[0]) and is_label(sides[-1]):
        sides, signs = sides[::-1], [MIRROR[sign] for sign in signs[::-1]]
    labels = []
    while len(sides) > 1 and (not sides[0] or is_label(sides[0])):
        labels.append(sides.pop(0))
    bounds = [sign for sign in signs[: len(labels)] if sign != "="]
    if len(bounds) > 1 or set(signs[len(labels) :]) - {"="} or not all(sides):
        raise NotYet(ONE_SIDE)
    return Statement([*labels, ""][0], [*bounds, "="][0], tuple(sides), claim)


def _cut_at_signs(text: str) -> tuple[list[str], list[str], int]:
    """The sides and the signs between them, less a claim such as "> 0" at the end."""
    parts = re.split(" ?([=<>≤≥]) ?", with_signs(text))
    sides, signs = parts[::2], parts[1::2]
    if signs[-1:] in (["<"], [">"]) and sides[-1] == "0" and not is_label(sides[-2]):
        return sides[:-1], signs[:-1], 1 if signs[-1] == ">" else -1
    return sides, signs, 0


def with_signs(text: str) -> str:
    """Write each relation as one of = < > ≤ ≥."""
    text = re.sub(r"[<⟨]([\w^()]+)[>⟩]", r"mean(\1)", text)
    for sign, spellings in _SIGNS.items():
        text = re.sub(spellings, sign, text, flags=re.IGNORECASE)
    return text.strip()


def is_label(text: str) -> bool:
    bare = "".join(sign for sign in text if not unicodedata.combining(sign))  # x with a bar
    return bool(_LABEL.fullmatch(bare.strip()))


def places(labels: Sequence[str], names: Sequence[Sequence[str]]) -> list[int | None]:
    """The entry that each label means, if any. Each entry has a list of `names`."""
    found = [_place(label, names) for label in labels]
    for label, place in zip(labels, found, strict=True):
        if place is not None and labels.count(label) > 1:
            raise NotYet(f'Two of your entries are called "{label}". Which is which?')
    return [place if found.count(place) == 1 else None for place in found]


def in_order(values: Sequence[Any], found: Sequence[int | None]) -> list[Any]:
    """Put each value in its place, and those that have none in the places that are left."""
    placed = dict(zip(found, values, strict=True))
    rest = (value for value, place in zip(values, found, strict=True) if place is None)
    return [placed[i] if i in placed else next(rest) for i in range(len(values))]


def _place(label: str, names: Sequence[Sequence[str]]) -> int | None:
    """Try the whole label, then its words, and then their beginnings: "det" is a determinant."""
    mine = _words(label)
    for alike in (
        lambda theirs: mine == theirs,
        lambda theirs: set(mine) & set(theirs),
        lambda theirs: any(
            name.startswith(word) if len(word.rstrip("'")) > 1 else name == word[0]
            for word in mine
            for name in theirs
        ),
    ):
        found = [i for i, known in enumerate(names) if any(alike(_words(n)) for n in known)]
        if found:
            return found[0] if len(found) == 1 else None
    return None


@lru_cache(maxsize=1024)
def _words(label: str) -> list[str]:
    label = unicodedata.normalize("NFD", label)
    label = re.sub(
        r"^(?:d(\w)(?:/|_)?dt|Derivative\((\w).*|(\w)(?:_?dot|\u0307))$", r"\1\2\3'", label
    )
    label = re.sub(r"\(.*|(?<=\w)_?(?:bar|star|next)\b", "", label)
    return [in_full(word).lower() for word in re.findall(r"[^\W_]+'?", label)]
