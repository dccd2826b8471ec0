"""A later roster, matched to the class. Each stop is tested together with its cure."""

import csv
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from predprey_course._errors import CourseError
from predprey_course.classroom.roster import read_roster
from predprey_course.classroom.roster_matching import match_roster
from predprey_course.classroom.student import Student


def person(id, n, **details):
    return replace(Student(id, f"Student 0{n}", f"s{n}@example.org"), **details)


def ids(known, new):
    return [student.id for student in match_roster(known, new)[0]]


def stops(known, new, message):
    with pytest.raises(CourseError, match=message):
        match_roster(known, new)


ONE, TWO = person("1", 1), person("2", 2)


def test_the_first_roster_is_taken_as_it_is():
    assert match_roster([], [ONE, TWO]) == ([ONE, TWO], [])


@pytest.mark.parametrize(
    ("known", "row"),
    [
        (Student("007"), Student("7")),
        (Student("7"), Student("007")),
        (Student("007"), Student("7.0")),
        (Student("s1"), Student("S1")),
        (Student("s1", number="00501"), Student("501")),
        (Student("1001"), Student("s1", login="s1", canvas_id="1001")),
        (Student("s1@example.org", login="s1@example.org"), person("x", 1, email="S1@example.org")),
        (person("s1", 1, name="01, Student"), person("s1@example.org", 1)),
        (person("s1", 1, canvas_id="5"), person("t1", 9, name="Other", canvas_id="5")),
    ],
)
def test_the_class_keeps_its_id(known, row):
    (student,), remarks = match_roster([known], [row])
    assert student.id == known.id
    assert f"{row.id} is {known.id}" in remarks[0]


@pytest.mark.parametrize(
    "change", [{"name": "Student Renamed"}, {"email": "new@example.org"}, {"name": "01, STÜDENT"}]
)
def test_one_changed_detail_stops_nothing(change):
    for known in (ONE, replace(ONE, email="")):
        new = [TWO, replace(known, **change)]
        assert match_roster([known, TWO], new)[0] == new


def test_details_are_filled_in_but_not_a_participant_number():
    known = person("s1", 1, login="s1", number="00501", canvas_id="9", moodle_participant="71")
    students, _ = match_roster([known], [Student("501", number="501", section="B")])
    assert students == [replace(known, section="B", moodle_participant="")]


def test_a_later_rosters_own_ids_match_the_next_one():
    known, _ = match_roster([person("s1@example.org", 1)], [person("007", 1)])
    assert ids(known, [Student("7")]) == ["s1@example.org"]


def test_ids_that_differ_in_zeros_may_be_two_students():
    both = [Student("007"), Student("7")]
    assert ids(both[:1], both) == ids(both, both) == ["007", "7"]
    assert ids(both, both[1:]) == ["7"]
    stops(both, [Student("07")], "07 fits several students.*007.*Give that row the id")
    stops([Student("07")], both, "Several rows.*fit 07")
    stops([person("007", 1)], [person("7", 2)], "may be different people")


def test_numbers_that_meet_by_chance():
    known = [Student("a", number="5", canvas_id="6"), Student("b", number="6", canvas_id="5")]
    assert ids(known, [Student("6", number="6"), Student("5", number="5")]) == ["b", "a"]
    assert ids([ONE, TWO], [TWO, Student("x", "Other", canvas_id="1")]) == ["2", "x"]


def test_students_may_share_an_email():
    both = [ONE, replace(TWO, email=ONE.email)]
    assert ids(both[:1], both) == ids(both, both) == ["1", "2"]


def test_row_numbers_that_were_sorted_again():
    stops([ONE, TWO], [person("1", 2), person("2", 1)], '"1" was.*Student 01.*02.*--id-column')
    # The cure: by email, with the row numbers still there as "Student ID".
    new = [person("s2@example.org", 2, number="1"), person("s1@example.org", 1, number="2")]
    assert ids([ONE, TWO], new) == ["2", "1"]
    assert ids([replace(ONE, number="1"), replace(TWO, number="2")], new) == ["2", "1"]


@pytest.mark.parametrize("lacking", ["name", "email"])
def test_row_numbers_with_only_one_detail(lacking):
    known = [replace(one, **{lacking: ""}) for one in (ONE, TWO)]
    stops(known, [replace(known[1], id="1"), replace(known[0], id="2")], "row numbers")


def test_an_id_that_passes_to_another_person():
    stops([ONE, TWO], [ONE, person("2", 3)], "that nobody has had.*old name after the new")
    assert ids([ONE, TWO], [ONE, person("3", 3)]) == ["1", "3"]
    between, _ = match_roster([ONE, TWO], [ONE, person("2", 3, name="Student 03 Student 02")])
    assert ids(between, [ONE, person("2", 3)]) == ["1", "2"]
    stops([Student("2", "Student 02")], [Student("2", "Other")], "different people")


def test_a_new_student_cannot_take_an_id_of_another_kind():
    known = [ONE, Student("5", canvas_id="5")]
    stops(known, [ONE, Student("5", number="5")], "is new, but that id belongs")


def test_two_rows_for_one_student():
    stops([ONE], [replace(ONE, email=""), person("x", 1)], "Several rows.*Keep one row")


def test_a_name_alone_stops_and_never_matches():
    gone, new = Student("a", "Student 03"), Student("b", "03, Student")
    stops([ONE, gone], [ONE, new], r"b \(03, Student\) is new, and a .* is gone.*list both")
    known, _ = match_roster([ONE, gone], [ONE, gone, new])
    assert ids(known, [ONE, new]) == ["1", "b"]


@pytest.mark.parametrize("detail", ["email", "number"])
def test_a_true_namesake_joins(detail):
    gone, new = (Student(id, "Student 03", **{detail: f"{id}@x"}) for id in "ab")
    students, remarks = match_roster([ONE, gone], [ONE, new])
    assert students == [ONE, new] and "namesake" in remarks[-1]


def test_a_changed_email_that_is_the_id_does_not_enroll_twice():
    old, new = person("s2@example.org", 2), person("t@example.org", 2, email="t@example.org")
    stops([ONE, old], [ONE, new], "Class id")
    cured, _ = match_roster([ONE, old], [ONE, replace(new, id=old.id)])
    assert ids(cured, [ONE, new]) == ["1", old.id]


def test_nobody_in_common():
    stops([ONE, TWO], [Student("x")], "--id-column.*whole class's list.*new folder")


FORMS = [
    {"Student": "sortable", "ID": "canvas", "SIS User ID": "number", "SIS Login ID": "login"},
    {"First name": "first", "Last name": "last", "ID number": "number", "Email address": "email"},
    {"Identifier": "participant", "Full name": "name", "Email address": "email"},
    {"ID": "teilnehmer", "Vollständiger Name": "name", "E-Mail-Adresse": "email"},
    {"id": "number", "name": "name"},
    {"id": "number", "name": "name", "email": "email"},
    {"Username": "login", "Name": "name", "Email": "email"},
]
EXPORTS = st.tuples(
    st.sampled_from(FORMS),
    st.lists(st.integers(1, 8), min_size=3, unique=True),
    st.sampled_from(["{:03}", "{}", "{}.0"]),
    st.sampled_from([str.lower, str.upper]),
)


def save(path, export, term):
    form, people, number, case = export
    rows = [list(form)]
    for n in people:
        cells = {
            "first": "Student",
            "last": f"0{n}",
            "name": f"Student 0{n}",
            "sortable": f"0{n}, Student",
            "canvas": 9 - n,  # somebody else's number
            "number": number.format(n),
            "login": case(f"student-0{n}"),
            "email": case(f"s{n}@example.org"),
            "participant": f"Participant {term}{n}",
            "teilnehmer": f"Teilnehmer/in{term}{n}",
        }
        rows.append([cells[key] for key in form.values()])
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)


@settings(max_examples=200)
@given(st.lists(EXPORTS, min_size=2, max_size=4))
def test_nobody_is_enrolled_twice_or_merged(tmp_path_factory, exports):
    path = tmp_path_factory.getbasetemp() / "later-roster.csv"
    known, id_of, seen = {}, {}, {}
    for term, export in enumerate(exports, 1):
        form, people, *_ = export
        save(path, export, term)
        keys = set(form.values()) & {"number", "login", "email"}
        back = [n for n in people if n in seen]
        try:
            students, _ = match_roster(list(known.values()), read_roster(path)[0])
        except CourseError:
            # It may stop only if a key is lacking, or a Canvas id fits somebody's own id.
            own_ids = any("id" in earlier[0] for earlier in exports[:term])
            canvas = any("Student" in earlier[0] for earlier in exports[:term])
            assert not back or any(not keys & seen[n] for n in back) or (own_ids and canvas)
            continue
        for n, student in zip(people, students, strict=True):
            assert id_of.setdefault(n, student.id) == student.id
            known[student.id] = student
            seen[n] = seen.get(n, set()) | keys
        assert len(known) == len(id_of)
