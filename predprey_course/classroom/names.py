"""Compare people's names, which rosters and platforms write in different ways."""

import re
import unicodedata


def folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().strip()


def words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", folded(text))


def squashed(parts: list[str]) -> str:
    """One word without accents, which a roster and a platform often disagree on."""
    letters = unicodedata.normalize("NFD", "".join(parts))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def spellings(name: str) -> set[str]:
    """A name as one word, wherever the family name may come in it."""
    parts = words(name)
    return {squashed(parts[i:] + parts[:i]) for i in range(len(parts))}


def name_parts(name: str) -> frozenset[str]:
    return frozenset(squashed([word]) for word in words(name))


def same_name(one: str, other: str, least: int = 2) -> bool:
    """In any order, and with more parts in one if the other has at `least` so many."""
    fewer, more = sorted((name_parts(one), name_parts(other)), key=len)
    return (len(fewer) >= least and fewer <= more) or bool(spellings(one) & spellings(other))
