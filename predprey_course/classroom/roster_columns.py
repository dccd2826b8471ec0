"""Which row of a roster is its header, and what each column holds."""

import re
import unicodedata
from typing import NamedTuple

# Titles, without case, accents, spaces or punctuation.
_TITLES = {
    "id": "id",
    "student id": "studentid studentids ids sid studentnumber studentno studentidnumber userid "
    "matriculationnumber matrikelnummer candidatenumber",
    "identifier": "identifier",
    "number": "sisuserid idnumber idnummer numerodidentification numerodeid numerodeidentificacao "
    "codiceidentificativo",
    "login": "sisloginid username usernames login loginid netid user anmeldename nomdutilisateur "
    "nombredeusuario nomedeutilizador nomedeusuario gebruikersnaam",
    "email": "email emails emailaddress mail studentemail emailadresse adressedecourriel "
    "direcciondecorreo enderecodeemail indirizzoemail emailadres",
    "name": "name fullname student students studentname vollstandigername nomcomplet "
    "nombrecompleto nomecompleto volledigenaam",
    "first": "firstname first givenname forename vorname prenom nombre nome voornaam",
    "last": "lastname last surname familyname nachname nom nomdefamille apellido apellidos "
    "apelido sobrenome cognome achternaam",
    "section": "section group groups",
}
_ROLES = {title: role for role, titles in _TITLES.items() for title in titles.split()}
_QUALIFIED = re.compile(r"(\D+)[(（]\D+[)）]")
_TOP = 50  # rows in which to look for the header


class Row(NamedTuple):
    """A row that is not blank."""

    number: int  # as an editor or a spreadsheet shows it
    cells: list[str]

    def at(self, column: int) -> str:
        """A cell, which is empty if the row stops short of it."""
        return self.cells[column] if column < len(self.cells) else ""


def plain(title: str) -> str:
    """A column's title in the form that is compared."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", title).casefold()) or title


def roles(header: Row) -> dict[str, int]:
    """The position of each column that is understood."""
    titles = [plain(title) for title in header.cells]
    found: dict[str, int] = {}
    for column, title in enumerate(titles):
        if title in _ROLES:
            found.setdefault(_ROLES[title], column)
    if "id" in found and {"sisuserid", "sisloginid"} & set(titles):
        found["canvas_id"] = found.pop("id")
    if (modified := modified_column(header)) is not None:
        found["modified"] = modified
    return found


def modified_column(header: Row) -> int | None:
    """Moodle's "Last modified (grade)" in any language: the later of two titles with one stem."""
    stems = [found[1] if (found := _QUALIFIED.fullmatch(title)) else "" for title in header.cells]
    twins = [i for i, stem in enumerate(stems) if stem and stem in stems[:i]]
    english = [i for i, title in enumerate(header.cells) if plain(title) == "lastmodifiedgrade"]
    return max(english or twins, default=None)


def find_header(rows: list[Row], id_column: str | None) -> tuple[int, int]:
    """How much the likeliest row looks like a header (0 for not at all), and its position."""
    wanted = plain(id_column) if id_column else None
    scores = [len(roles(row)) + 10 * (wanted in set(map(plain, row.cells))) for row in rows[:_TOP]]
    best = max(scores, default=0)
    top = scores.index(best) if best else 0
    return (0, 0) if best == 1 and _is_a_student(rows, top) else (best, top)


def _is_a_student(rows: list[Row], top: int) -> bool:
    """Whether the one known title in a row is rather a username, in a list with no header."""
    (column,) = roles(rows[top]).values()
    if plain(rows[top].at(column)) not in ("sid", "user", "first", "last", "mail", "nom", "name"):
        return False
    return any(re.fullmatch(r"\S+", row.at(column)) for row in rows[:top])
