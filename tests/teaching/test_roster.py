"""Rosters, as Canvas, Moodle, Excel and people save them."""

import io
import zipfile

import pytest
from examples import workbook

from predprey_course._errors import CourseError
from predprey_course.classroom.roster import read_roster
from predprey_course.classroom.student import Student

CANVAS = f"""Student,ID,SIS User ID,SIS Login ID,Section,Lab 1 (12),Current Score
,,,,,Manual Posting,
    Points Possible,,,,,20.00,(read only)
"01, Student",1001,00501,student-01,A,18.50,92.50
"02, Student",1002,00502,student-02,B,,
"Student, Test",1099,,{"5e" * 20},A,,
"""
PLAIN = "id,name\n007,Student É\nNA,Student 02\n"


@pytest.fixture
def read(tmp_path):
    def read(content, id_column=None):
        path = tmp_path / "roster.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_roster(path, id_column)

    return read


def ids(result):
    return [student.id for student in result[0]]


def test_canvas_gradebook(read):
    students, remarks = read(CANVAS)
    assert students == [
        Student("student-01", "01, Student", "", "student-01", "00501", "A", "1001"),
        Student("student-02", "02, Student", "", "student-02", "00502", "B", "1002"),
    ]
    for words in ("rows 2", "Points Possible", "row 6", "test student", '"SIS Login ID"'):
        assert words in " ".join(remarks)


def test_canvas_with_split_names_and_no_sis_ids(read):
    text = "LastName;FirstName;ID;SIS Login ID;Section\n Points Possible;;;;\n01;Student;1001;s1;A"
    assert read(text)[0] == [Student("s1", "Student 01", login="s1", section="A", canvas_id="1001")]


def test_a_real_student_is_not_taken_for_the_test_student(read):
    assert ids(read(CANVAS.replace("5e" * 20, "student-03")))[-1] == "student-03"


def test_the_id_is_a_column_that_everyone_has(read):
    result = read(CANVAS.replace("student-02", ""))
    assert ids(result) == ["00501", "00502"]
    assert '"SIS Login ID" is empty for 1 of 2 students.' in result[1]


def test_moodle_grade_export(read):
    students, _ = read(
        '"First name","Last name","ID number",Institution,Department,"Email address",Total\n'
        "Student,01,0501,,,s1@example.org,-\nStudent,02,,,,s2@example.org,-\n"
    )
    assert students[0] == Student("s1@example.org", "Student 01", "s1@example.org", number="0501")


@pytest.mark.parametrize(
    "header",
    [
        "Vorname;Nachname;ID-Nummer;E-Mail-Adresse",
        "Prénom;Nom de famille;Numéro d’identification;Adresse de courriel",
        "Nombre;Apellido(s);Número de ID;Dirección de correo",
        "Nome;Sobrenome;Número de identificação;Endereço de e-mail",
        "Nome;Cognome;Codice identificativo;Indirizzo email",
        "Voornaam;Achternaam;ID-nummer;E-mailadres",
    ],
)
def test_moodle_grade_export_in_other_languages(read, header):
    students, _ = read(f"{header}\nStudent;01;0501;s1@example.org")
    assert students == [Student("0501", "Student 01", "s1@example.org", number="0501")]


def test_moodle_worksheet(read):
    students, _ = read(
        '\ufeffIdentifier,"Full name","Email address",Grade,"Feedback comments"\n'
        '"Participant 71","Student 01",s1@example.org,,"Good,\nbut short, too"\n'
    )
    email = "s1@example.org"
    assert students == [Student(email, "Student 01", email, moodle_participant="71")]


@pytest.mark.parametrize(
    "content",
    [
        PLAIN.encode("utf-8-sig"),
        PLAIN.encode("cp1252"),
        PLAIN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        PLAIN.replace(",", ";"),
        "sep=;\n" + PLAIN.replace(",", ";"),
        "Ecology, autumn term\n\n" + PLAIN.replace("\n", "\n,\n"),
        PLAIN.replace(",", " , ").replace("id", " ID"),
        PLAIN.replace("007", '="007"'),
        PLAIN + "id,name\nTotal,2\nPrinted on Monday\n",
        f"```csv\n{PLAIN}```\n",
        "Surname,Given name,Student ID\nÉ,Student,007\n02,Student,NA",
        workbook(
            Class=[["Class list"], [], ["id", "name"], ["007", "Student É"], ["NA", "Student 02"]]
        ),
    ],
)
def test_the_same_class_however_it_is_saved(read, content):
    assert read(content)[0] == [Student("007", "Student É"), Student("NA", "Student 02")]


WESTERN = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]


@pytest.mark.parametrize(
    ("name", "encodings"),
    [
        ("José Müller", WESTERN),
        ("JÄÄSKELÄINEN", WESTERN),
        ("CONCEIÇÃO NUÑEZ", WESTERN),
        ("Šimek O’Brien", WESTERN),
        ("Анна Ґалаґан", ["utf-8", "utf-16", "cp1251"]),
        ("王伟", ["utf-8", "utf-16"]),
    ],
)
def test_a_name_in_a_very_short_roster(read, name, encodings):
    for encoding in encodings:
        assert read(f"id\tname\n1\t{name}\n".encode(encoding))[0] == [Student("1", name)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("student_id\n1\n2", "1 2"),
        ("username,email\ns1,a@example.org", "s1"),
        ("email,username,id\na@example.org,s1,9", "9"),
        ("E-mail\na@example.org", "a@example.org"),
        ("a@example.org\nb@example.org", "a@example.org b@example.org"),
        ("NA\n007\n\n008\n", "NA 007 008"),
        ("Class list\ns1\ns2\ns3", "s1 s2 s3"),
        ("s1\nuser\ns3", "s1 user s3"),
        ("student\ns1\ns2", "s1 s2"),
    ],
)
def test_home_made_rosters(read, text, expected):
    assert ids(read(text)) == expected.split()


def test_choosing_the_column(read):
    assert ids(read(CANVAS, "sis user id")) == ["00501", "00502"]
    assert ids(read("Title\nseat;code\n1;x\n2;y", "Code")) == ["x", "y"]
    with pytest.raises(CourseError, match='no column "seat".*"SIS Login ID".*--id-column'):
        read(CANVAS, "seat")


def test_numbers_in_a_workbook_are_whole(read):
    result = read(workbook(Notes=[["Room 4"]], Class=[["id"], [1234], [202612345678]]))
    assert ids(result) == ["1234", "202612345678"]
    assert "not: Notes" in result[1][0]


def ods_row(cells, repeated=1):
    return f'<table:table-row table:number-rows-repeated="{repeated}">{cells}</table:table-row>'


def ods_gap(repeated):
    return f'<table:table-cell table:number-columns-repeated="{repeated}"/>'


ODS_ID = '<table:table-cell office:value-type="string"><text:p>id</text:p></table:table-cell>'
ODS_NUMBER = '<table:table-cell office:value-type="float" office:value="1234"/>'


def open_document(below=""):
    """An .ods roster of one student, with further rows `below`."""
    space = "urn:oasis:names:tc:opendocument:xmlns"
    rows = ods_row(ODS_ID) + ods_row(ODS_NUMBER) + below
    names = " ".join(f'xmlns:{name}="{space}:{name}:1.0"' for name in ("office", "table", "text"))
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {names}><office:body><office:spreadsheet>"
            f'<table:table table:name="Class">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return file.getvalue()


def test_open_document(read):
    assert ids(read(open_document())) == ["1234"]
    to_the_edge = ods_row(ods_gap(3) + ods_gap(16_381), 1_048_574)  # as LibreOffice pads a sheet
    assert ids(read(open_document(to_the_edge))) == ["1234"]


@pytest.mark.parametrize(
    "below",
    [  # only just past the limit, so that a failure does not fill the memory
        ods_row(ods_gap(1), 5000) + ods_row(ods_gap(1000) + ODS_NUMBER),
        ods_row(ods_gap(16_000) + ods_gap(384)) * 320,
    ],
    ids=["a stray cell", "a formatted column"],
)
def test_a_vast_open_document_is_refused_before_it_is_unfolded(read, monkeypatch, below):
    monkeypatch.delattr("python_calamine.CalamineWorkbook")
    with pytest.raises(CourseError, match="5,000,000 cells, which is the limit"):
        read(open_document(below))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id\ns1\n\nS1", 'row 4, the id "S1" repeats "s1" of row 2'),
        ("id,email\ns1,a@example.org\n,b@example.org", 'row 3, "id" is empty.*--id-column NAME'),
        ("id\ns\x071", "row 2.*control character"),
        ("id\n" + "x" * 101, "row 2.*limit is 100"),
        ("id\n2.02612E+11", "row 2.*rounded"),
        ("name,seat\nStudent 01,4", 'No column is clearly the id.*"name", "seat".*--id-column'),
        ("s1,Student 01\ns2,Student 02", "No column is clearly the id"),
        ("id name\ns1 Student\ns2 Student", "do not look like ids"),
        ("name,id\n01, Student,s1", "Row 2 has more cells"),
        ('id,name\ns1,"Student 01\ns2,Student 02', "row 2.*quotation mark"),
        ('id,name\ns1,"Student 01\ns2,"Student 02\ns3,Student 03', "row 2.*quotation mark"),
        ("id,name\n", "no students"),
        ("", "empty"),
        ("\n,,\n", "empty"),
        ("%PDF-1.7\n", "PDF"),
        (b"PK\x03\x04 cut short", "damaged"),
        (workbook(A=[["id"], ["s1"]], B=[["id"], ["s2"]]), "Several sheets.*A, B"),
    ],
)
def test_faults_are_named(read, content, message):
    with pytest.raises(CourseError, match=f"roster.csv.*{message}"):
        read(content)


def test_a_missing_file(tmp_path):
    with pytest.raises(CourseError, match='no file "roster.csv"'):
        read_roster(tmp_path / "roster.csv")
