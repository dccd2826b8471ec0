"""Moodle's grading worksheet in several languages: in as a roster, and out with the marks."""

import csv
import io
from dataclasses import replace

import pytest

from predprey_course._errors import CourseError
from predprey_course.classroom.ownership import uploader
from predprey_course.classroom.platforms import import_table
from predprey_course.classroom.roster import read_roster
from predprey_course.classroom.roster_matching import match_roster

# The prefix, then the titles of the identifier, name, email and grade, and the parts of the dates'.
LANGUAGES = {
    "en": "Participant |Identifier|Full name|Email address|Grade|Last modified|submission|grade",
    "de": "Teilnehmer/in|ID|Vollständiger Name|E-Mail-Adresse|Bewertung|Zuletzt geändert|Abgabe|"
    "Bewertung",
    "fr": "Participant|Identifiant|Nom complet|Adresse de courriel|Note|Dernière modification|"
    "travail remis|note",
    "es": "Participante|Identificador|Nombre completo|Dirección de correo|Calificación|"
    "Última modificación|entrega|calificación",
    "pt": "Participante|Número de identificação|Nome completo|Endereço de e-mail|Nota|"
    "Última atualização|submissão|avaliação",
    "it": "Partecipante|Identificativo|Nome completo|Indirizzo email|Valutazione|Ultima modifica|"
    "consegna|valutazione",
    "nl": "Deelnemer|Identificatie|Volledige naam|E-mailadres|Cijfer|Laatst gewijzigd|inzending|"
    "beoordeling",
    "unlisted": "Участник|Идентификатор|Полное имя|Почта|Оценка|Последнее изменение|ответ|оценка",
}


def worksheet(language, first=71):
    prefix, identifier, name, email, grade, modified, work, mark = LANGUAGES[language].split("|")
    dates = f"{modified} ({work})", f"{modified} ({mark})"
    rows = [[identifier, name, email, "Status", grade, "Max", "Open", *dates, "Comments"]]
    for n in (1, 2):
        who = f"{prefix}{first + n - 1}", f"Student 0{n}", f"s{n}@example.org"
        rows.append([*who, "-", "20,00", "20,00", "+", "1, 2, 3, 4", "1, 2, 3, 4", "a, b, c, d"])
    return rows


@pytest.fixture
def read(tmp_path):
    def read(rows, mark=",", id_column=None):
        file = io.StringIO()
        csv.writer(file, delimiter=mark).writerows(rows)
        (tmp_path / "roster.csv").write_bytes(file.getvalue().encode("utf-8-sig"))
        return read_roster(tmp_path / "roster.csv", id_column)

    return read


@pytest.mark.parametrize("mark", ",;")
@pytest.mark.parametrize("language", LANGUAGES)
def test_there_and_back(read, language, mark):
    given = worksheet(language)
    students, _ = read(given, mark)
    assert [(s.id, s.name, s.number, s.moodle_participant) for s in students] == [
        ("s1@example.org", "Student 01", "", "71"),
        ("s2@example.org", "Student 02", "", "72"),
    ]
    rows, remarks = import_table("moodle", "Lab", 20, [(students[1], 18.5)])
    cells = dict(zip(*rows, strict=True))
    assert [cells[given[0][i]] for i in (0, 4, 8)] == [given[2][0], 18.5, ""]
    assert ("English" in remarks[0]) == (language == "en")
    hidden = given[2][0].replace("/", "").removesuffix("72").strip()
    assert uploader(f"{hidden}_72_assignsubmission_file/hw.ipynb", students) == students[1]


def test_the_language_outlasts_the_participant_numbers(read):
    known, _ = read(worksheet("de"))
    (student,), _ = match_roster(known, read([["email"], ["s1@example.org"]])[0])
    assert student.moodle_participant == ""
    rows, _ = import_table("moodle", "Lab", 20, [(replace(student, moodle_participant="371"), 3)])
    assert (rows[0][0], rows[1][0]) == ("ID", "Teilnehmer/in371")


def test_participants_are_the_ids_only_as_a_last_resort_and_with_a_warning(read):
    students, remarks = read([[row[0], *row[3:]] for row in worksheet("de")])
    assert (students[0].id, students[0].name) == ("Teilnehmer/in71", "")
    assert "change with each assignment" in remarks[-1]
    gap = worksheet("de")
    gap[2][2] = ""
    with pytest.raises(CourseError, match='row 3, "E-Mail-Adresse" is empty'):
        read(gap)


def test_a_worksheet_that_was_cut_down(read):
    students, _ = read([row[:3] for row in worksheet("de")])
    assert (students[0].id, students[0].moodle_participant) == ("s1@example.org", "71")


def test_a_student_who_was_added_by_hand_has_no_participant_number(read):
    students, _ = read([*worksheet("de"), ["late 3", "Student 03", "s3@example.org"]])
    assert [student.moodle_participant for student in students] == ["71", "72", ""]


def test_a_column_of_the_first_worksheets_ids_gives_no_participant_numbers(read):
    ids = ["Class id", "Participant 71", "Participant 72"]
    rows = [[id, *row] for id, row in zip(ids, worksheet("en", 371), strict=True)]
    students, _ = read(rows, id_column="Class id")
    assert (students[0].id, students[0].moodle_participant) == ("Participant 71", "371")


@pytest.mark.parametrize(
    "rows",
    [
        [["ID", "email"], ["s1", "s1@example.org"]],
        [["Identifier", "email"], ["s1", "s1@example.org"]],
        [["id", "email", "room", "year", "Lab (a)", "Lab (b)"], ["s1", "s1@example.org", 4, 2]],
        [["id", "email"], ["Participant1", "s1@example.org"]],
    ],
)
def test_home_made_ids_are_not_participants(read, rows):
    (student,), _ = read(rows)
    assert (student.id, student.moodle_participant) == (rows[1][0], "")
