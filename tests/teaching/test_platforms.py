"""The names and tables of Canvas and Moodle, in the forms that docs/platforms.md gives."""

import csv
import io

import pytest

from predprey_course._errors import CourseError
from predprey_course._files import csv_bytes
from predprey_course.classroom.ownership import participant, uploader
from predprey_course.classroom.platforms import feedback_name, import_table
from predprey_course.classroom.student import Student
from predprey_course.classroom.upload_names import is_late, named_by_platform, upload_number

ONE = Student("student-01", "01, Student", "s1@example.org", "s-one", "00501", "A", "1001", "71")
TWO = Student("student-02", "Student 02")
CLASS = [
    ONE,
    TWO,
    Student("student-010", "Student É"),
    Student("student-01-b", "Student Twin"),
    Student("2", "Student Twin"),
    Student("03"),
    Student("2026"),
]


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("01student_1001_5001_student-02.ipynb", "student-01"),
        ("submissions/renamed_LATE_1001_5001_hw_1002_7_x.ipynb", "student-01"),
        ("01--student_late_1001_5001_hw.ipynb", "student-01"),
        ("01student_1001_text.html", "student-01"),
        ("01student_1001_5001_work.zip/02student_1002_5002_hw.ipynb", "student-01"),
        ("01student_1001_5001_Student 02_72_assignsubmission_file_hw.ipynb", "student-01"),
        ("02student_1002_5002_student-01.ipynb", "student-02"),
        ("e\u0301student_1003_5003_hw.ipynb", "student-010"),
        ("01student_1077_5077_student-01.ipynb", None),  # a namesake, with another Canvas id
        ("twinstudent_1004_5004_student-01-b.ipynb", None),
        ("stranger_1005_5005_student-01.ipynb", None),
        ("anon_aB3x9_5001_student-01.ipynb", None),
        ("Student 01_71_assignsubmission_file/student-02.ipynb", "student-01"),
        ("lab/Student 01_71_assignsubmission_file_/02student_1002_5_hw.ipynb", "student-01"),
        ("Student 01_71__assignsubmission_file_student-02.ipynb", "student-01"),
        ("Participant_71_assignsubmission_file_hw.ipynb", "student-01"),
        ("Teilnehmerin_71_assignsubmission_file/hw.ipynb", "student-01"),
        ("Teilnehmer_in_71_assignsubmission_file/hw.ipynb", "student-01"),
        ("Partecipante_71_assignsubmission_file/hw.ipynb", "student-01"),
        ("Group A-Student 01_71_assignsubmission_file_/hw.ipynb", "student-01"),
        ("Student 01_371_assignsubmission_file/hw.ipynb", "student-01"),  # a later assignment
        ("Student 02_72_assignsubmission_onlinetext/onlinetext.html", "student-02"),
        ("Student Twin_73_assignsubmission_file/student-01-b.ipynb", None),
        ("Group A_71_assignsubmission_file/student-01.ipynb", None),  # 71 is the group's number
        ("Default group_assignsubmission_file/student-01.ipynb", None),
        ("student-01.ipynb", "student-01"),
        ("Student-01 (2).ipynb", "student-01"),
        ("hw_student-01.ipynb", "student-01"),
        ("hw_student-010.ipynb", "student-010"),
        ("hw_student-01-b.ipynb", "student-01-b"),
        ("student-01_2026_10_15.ipynb", "student-01"),
        ("math_101_2_fall/student-02/03_logistic.ipynb", "student-02"),
        ("s1@example.org.ipynb", "student-01"),
        ("hw 00501.ipynb", "student-01"),
        ("s-one/hw.ipynb", "student-01"),
        ("2 (1).ipynb", "2"),
        ("03/hw.ipynb", "03"),
        ("student-011.ipynb", None),
        ("hw (2).ipynb", None),
        ("03_logistic.ipynb", None),
        ("lab 2026.ipynb", None),
        ("student-01/student-02.ipynb", None),
        ("student-01 and student-02.ipynb", None),
    ],
)
def test_uploader(path, expected):
    student = uploader(path, CLASS)
    assert (student and student.id) == expected


def test_a_changed_class_is_not_answered_from_the_cache():
    students = [ONE]
    assert uploader("student-02.ipynb", students) is None
    students[0] = TWO
    assert uploader("student-02.ipynb", students) == TWO


def test_a_class_with_no_roster():
    canvas = Student("canvas-1001", "01student", canvas_id="1001")
    moodle = Student("moodle-71", "Student 01", moodle_participant="71")
    assert named_by_platform("01student_1001_5001_hw.ipynb") == canvas
    assert named_by_platform("01student_LATE_1001_5002_other.ipynb") == canvas
    assert named_by_platform("Student 01_71_assignsubmission_file/hw.ipynb") == moodle
    assert named_by_platform("LATE_anon_12345_5001_hw.ipynb") == Student("canvas-anon-12345")
    assert named_by_platform("student-01.ipynb") is None


@pytest.mark.parametrize(
    ("path", "late", "number"),
    [
        ("01student_LATE_1001_5001_hw_2_3_x.ipynb", True, 5001),
        ("01student_1001_5002_hw_LATE_2_3_x.ipynb", False, 5002),
        ("LATE_anon_aB3x9_5003_hw.ipynb", True, 5003),
        ("01student_LATE_1001_link.html", True, 0),
        ("Student 01_71_assignsubmission_file/hw_LATE_2_3_x.ipynb", False, 0),
        ("student-01_LATE.ipynb", False, 0),
    ],
)
def test_lateness_and_order(path, late, number):
    assert (is_late(path), upload_number(path)) == (late, number)


@pytest.mark.parametrize(
    ("student", "folder", "number"),
    [
        (ONE, "Student 01_371", "371"),
        (ONE, "Student Middle 01_371", "371"),
        (ONE, "Student Renamed_71", "71"),
        (ONE, "Deelnemer_371", "371"),
        (ONE, "Group A-Student 01_371", "371"),
        (ONE, "Student 02_72", ""),
        (ONE, "Group A_9", ""),
        (ONE, "Student Group_71", ""),
        (ONE, "Foxes_71", ""),
        (Student("s1"), "Student 01_71", "71"),
        (Student("s1"), "Gruppe 1_9", ""),
        (Student("moodle-9", "Group A", moodle_participant="9"), "Group A_9", ""),
    ],
)
def test_the_participant_number_in_a_path(student, folder, number):
    assert participant(f"{folder}_assignsubmission_file/hw.ipynb", student) == number


def test_other_paths_give_no_participant_number():
    assert participant("01student_1001_5001_hw.ipynb", ONE) == ""
    assert participant("student-01.ipynb", ONE) == ""


def test_feedback_goes_to_the_participant():
    assert feedback_name("moodle", ONE) == "Participant_71_assignsubmission_file_feedback.html"
    assert feedback_name("moodle", TWO) is None
    assert feedback_name("canvas", ONE) is None


def test_canvas_table():
    rows, remarks = import_table("canvas", "Lab", 20, [(ONE, 0.0), (Student("7"), 3)])
    assert rows == [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Lab"],
        ["Points Possible", "", "", "", "", 20],
        ["01, Student", "1001", "00501", "s-one", "A", 0],
        ["7", "", "7", "7", "", 3],
    ]
    assert "out of 20" in remarks[0] and "anonymous" in remarks[0]
    assert "no Canvas id for 1 of 2" in remarks[-1]


def test_moodle_table_has_no_key_column_with_a_gap():
    other = Student("s2", "Student 02", "s2@example.org")
    rows, remarks = import_table("moodle", "Lab", 20, [(ONE, 18.5), (other, 3)])
    assert rows == [
        ["Full name", "Email address", "Lab"],
        ["01, Student", "s1@example.org", 18.5],
        ["Student 02", "s2@example.org", 3],
    ]
    assert "locks grading" in remarks[1]
    assert "participant number for s2." in remarks[2]


def test_moodle_table_from_ids_alone():
    rows, remarks = import_table("moodle", "Lab", 20, [(Student("s1"), 3)])
    assert rows == [["Full name", "Username", "ID number", "Lab"], ["", "s1", "s1", 3]]
    assert "ids stand as Username and ID number" in remarks[1]


def test_the_worksheet_is_advised_before_the_gradebook():
    rows, remarks = import_table("moodle", "Lab", 20, [(ONE, 3)])
    cells = dict(zip(*rows, strict=True))
    needed = [cells[title] for title in ("Identifier", "Grade", "Last modified (grade)")]
    assert needed == ["Participant 71", 3, ""]
    before, upload, otherwise = remarks
    assert "English" in before and "Upload grading worksheet" in upload and "locks" in otherwise
    assert "marks of 0" in import_table("moodle", "Lab", 20, [(ONE, 0.0)])[1][2]


def test_a_number_that_two_students_share_makes_no_worksheet():
    marks = [(Student(id, moodle_participant="9"), 3) for id in ("s1", "s2")]
    assert "Identifier" not in import_table("moodle", "Lab", 20, marks)[0][0]


@pytest.mark.parametrize(("platform", "headers"), [("canvas", 2), ("moodle", 1)])
def test_no_finished_marks(platform, headers):
    rows, (remark,) = import_table(platform, "Lab", 20, [])
    assert len(rows) == headers and rows[0][-1] == "Lab"
    assert "nothing to import" in remark


def test_an_unknown_platform():
    with pytest.raises(CourseError, match="canvas or moodle"):
        import_table("other", "Lab", 20, [])


def test_csv_keeps_numbers_and_accents():
    content = csv_bytes([["Student", "É, 01", "a-b"], [18.0, -2.5, 0.1 + 0.2, -0.0, "", "007"]])
    assert content == b'\xef\xbb\xbfStudent,"\xc3\x89, 01",a-b\r\n18,-2.5,0.3,0,,007\r\n'


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@A1", "\tx", "\rx", "  =1", "\n=1"])
def test_text_is_never_a_formula(text):
    file = io.StringIO(csv_bytes([[text]]).decode("utf-8-sig"), newline="")
    ((cell,),) = csv.reader(file)
    assert cell.startswith("'") and cell.replace("'", "") == text


def test_nor_where_excel_splits_at_semicolons():
    assert csv_bytes([["x;=1+1"]]).endswith(b"x;'=1+1\r\n")
