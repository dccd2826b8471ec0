"""predprey export, from a platform's zip back to its import file."""

import csv
import html
import json
import re
import zipfile

import pytest
from bs4 import BeautifulSoup

from predprey_course.classroom.rendering import markdown
from tools import made_up_class as made
from tools.made_up_class import SET, edited, with_cell

SCRIPT = "<script>alert(1)</script>"


def uploads(course, names):
    """student-01 is right, student-02 has a syntax error, and student-03 hands in nothing."""
    notebooks = course.solved("student-01"), edited(course.solved("student-02"), rescue="(")
    with zipfile.ZipFile(course.place / "all.zip", "w") as archive:
        for name, notebook in zip(names, notebooks, strict=True):
            archive.writestr(name, json.dumps(notebook))
    return course.place / "all.zip"


def marks(course):
    return list(csv.reader(course.exported("marks.csv").read_text("utf-8-sig").splitlines()))


def test_canvas_there_and_back(course, capsys):
    course.roster.write_text(
        "Student,ID,SIS User ID,SIS Login ID,Section\n    Points Possible,,,,\n"
        + "".join(f'"0{n}, Student",100{n},00{n},student-0{n},A\n' for n in (1, 2, 3))
    )
    names = "01student_1001_55_hw.ipynb", "02student_LATE_1002_56_student-01.ipynb"
    course.grade(uploads=uploads(course.assign(), names))
    assert "late" in course.export("--format", "canvas")["student-02"]["notes"]
    assert marks(course)[0] == ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", SET]
    assert [(row[1], row[-1]) for row in marks(course)[1:]] == [("", "21")]
    said = capsys.readouterr().out
    for line in ("a look: student-02", "not marked: student-01", "nothing came in: student-03"):
        assert line in said
    course.mark_by_hand("student-01", "poachers-text", 2)  # and the other's equal answer
    course.export("--format", "canvas")
    assert [(row[1], row[-1]) for row in marks(course)[2:]] == [("1001", "20")]
    assert course.run("export", SET, "--accept", "student-03") == 1
    course.export("--format", "canvas", "--accept", "Student-02")
    assert marks(course)[3][-1] == "19"
    assert course.grade(uploads=course.place / "all.zip")["student-02"]["status"] == "repaired"
    assert not course.exported("details.csv").exists()


def test_moodle_there_and_back(course):
    course.roster.write_text(
        "First name,Last name,ID number,Email address\n"
        + "".join(f"Student,0{n},student-0{n},s{n}@school.example\n" for n in (1, 2, 3))
    )
    names = [f"Student 0{n}_7{n}_assignsubmission_file/hw.ipynb" for n in (1, 2)]
    course.grade(uploads=uploads(course.assign(), names))
    course.mark_by_hand("student-01", "poachers-text", 0)
    course.export("--format", "moodle")
    rows = made.table(course.exported("marks.csv"))
    assert [(row["Identifier"], row["Grade"]) for row in rows] == [("Participant 71", "18")]
    with zipfile.ZipFile(course.exported("feedback.zip")) as archive:
        assert archive.namelist() == ["Participant_71_assignsubmission_file_feedback.html"]


@pytest.mark.parametrize("again", [False, True])
def test_a_worksheets_numbers_are_not_used_for_a_later_set(course, again):
    course.roster.write_text(
        "Identifier,Full name,Email address,Grade\n"
        + "".join(f"Participant 7{n},Student 0{n},student-0{n}@a.example,\n" for n in (1, 2))
    )
    student, exported = "student-01@a.example", []
    course.assign("--questions", "rescue")
    later = ["--roster", course.roster] * again
    assert course.run("assign", SET, "--questions", "rescue", "--as", "later", *later) == 0
    for course.name in (SET, "later"):
        course.grade(uploads=course.hand_in(f"{student}.ipynb", course.solved(student)))
        course.export("--format", "moodle")
        exported += made.table(course.exported("marks.csv"))
    assert [row.get("Identifier") for row in exported] == ["Participant 71", None]
    assert not course.exported("feedback.zip").exists()


@pytest.fixture(scope="module")
def hostile(new_course):
    course = new_course()
    course.roster.write_text(f"id,name\nstudent-01,=1+1\nstudent-02,{SCRIPT}\nstudent-03,@x\n")
    course.assign()
    for key in course.ids:
        shows = f"from IPython.display import HTML\ndisplay(HTML({SCRIPT!r}))\n"
        notebook = edited(
            course.solved(key),
            poachers__text=f"**{key[-1]}** If $x<y$ {SCRIPT}",
            origin=f"raise ValueError({SCRIPT!r})",
            threshold=shows
            + ('threshold = "d*K - c"' if key < "student-03" else "threshold = ..."),
        )
        notebook = with_cell(notebook, "threshold", "plt.plot([1, 2]);")
        notebook = with_cell(notebook, "threshold", "undefined")
        course.hand_in(f"{key}.ipynb", notebook)
    (course.inbox / "=HYPERLINK(1) <img src=x>.pdf").write_bytes(b"%PDF")
    course.grade()
    course.mark_by_hand("student-02", "poachers-text", ticks=["1", "3"], comment=f"Good. {SCRIPT}")
    course.mark_by_hand("student-02", "threshold-check", 0.5)
    course.export()
    return course


def test_names_and_answers_stay_text(hostile):
    assert not any(cell.startswith(("=", "@")) for row in marks(hostile) for cell in row)
    for path in hostile.exported("").rglob("*.html"):
        page = path.read_text(encoding="utf-8")
        assert not re.search(r'<(script|link|a)\b|<img(?![^>]* src="data:)|https?:', page)
        assert html.escape(SCRIPT) in page


def test_feedback_says_why_each_point_was_lost_and_shows_nothing_hidden(hostile):
    page = hostile.exported("feedback/student-02.html").read_text(encoding="utf-8")
    assert "16.5 of 21" in page
    assert "not final" in page
    assert not re.search(r"assert|HIDDEN|Solution|Model answer|student-0[13]|a \+ d\*K", page)
    sections = BeautifulSoup(page, "html.parser")("section")
    words, fishing, richness = sections[5], sections[6], sections[9]
    assert "Over twenty years" in words.text
    assert (words.select_one(".answer strong").text, words.select_one(".answer math").text) == (
        "2",
        "x<y",
    )
    assert [item.strong.text for item in words.select(".rubric li")] == ["✓ +1", "✗ 0 of 1", "✓ +1"]
    assert "Good." in words.text
    assert fishing.select_one(".answer img")["src"].startswith("data:image/png")
    why = fishing.text.partition("Your mark")[2]
    assert "leaves their food at K" in why
    assert "0.5 of 3" in why
    assert "NameError" not in why
    assert "Line2D" not in page
    key = made.table(hostile.root / "keys" / f"{SET}.csv")[19]
    assert f"Your numbers: {key['numbers']}" in richness.text


def test_the_report_counts_each_question_and_leaves_out_what_is_not_marked(hostile):
    page = hostile.exported("report.html").read_text(encoding="utf-8")
    rows = {word: next(r for r in page.split("<tr>") if word in r) for word in ("fishing", "poach")}
    assert re.findall(r'number">(.*?)<', rows["fishing"]) == ["0.17 of 3", "0 of 3", "1"]
    assert "2×</strong> That counts the predators in the nets" in rows["fishing"]
    assert re.findall(r'number">(.*?)<', rows["poach"]) == ["2 of 3", "0 of 1", "0"]
    assert (
        "Fully marked: 1. Their median is <strong>16.5 of 21</strong> and their mean 16.5" in page
    )


@pytest.mark.parametrize(
    ("text", "drawn", "shown"),
    [
        ("So $x^* \\le \\frac{c}{d}$, and $$y' =\n0$$.", 2, "So x*≤cd, and y′=0."),
        ("It costs $5 or $6.", 0, "It costs $5 or $6."),
        ("At $ x > 1 $ it falls.", 1, "At x>1 it falls."),
        ("It is a*c*d - b*x*y, *not* c.", 0, "It is a*c*d - b*x*y, not c."),
        (r"$\frac{1}{$", 0, None),
        ("$" + "{" * 999 + "x" + "}" * 999 + "$", 0, None),
        (r"\begin{align} x &= 1 \\ y &= 2 \end{align}", 1, "x=1y=2"),
        (r"$$\begin{aligned} x &= 1 \\ y &= 2 \end{aligned}$$", 1, "x=1y=2"),
        (
            r"2$x$ and $K$2, \(a_1\), \[b\] and $\text{x<K}$ `$z$`",
            5,
            "2x and K2, a1, b and x<K $z$",
        ),
        ("    $a$\n\n![$b$](none)", 1, None),
        (r"$\text{<img src=x onerror=alert(1)>}$ $\href{javascript:x}{y}$", 2, None),
        ("[a](javascript:x) <http://a.example> ![b](http://a.example/b.png) <b>", 0, None),
    ],
    ids=range(12),
)
def test_formulas_are_drawn_and_the_rest_stays_text(text, drawn, shown):
    page = BeautifulSoup(markdown(text), "html.parser")
    assert len(page("math")) == drawn
    assert shown in (None, page.text.strip())
    assert not page(["a", "img", "b", "script"])
    assert not page.select("[href], [src], [onerror], [style]")


def test_a_pdf_that_is_partly_marked_is_counted_as_unfinished(course, capsys):
    (course.assign().inbox / "student-01.pdf").write_bytes(b"%PDF")
    course.grade()
    course.mark_by_hand("student-01", "rescue-check", 1)
    assert course.export("--accept", "student-01")["student-01"]["total"] == "1"
    assert "not in the totals: 9 answers" in capsys.readouterr().out


def test_an_edited_export_is_kept(hostile):
    hostile.exported("marks.csv").write_text("my changes")
    assert hostile.export()["student-02"]["total"] == "16.5"
    assert hostile.exported("marks-edited-1.csv").read_text() == "my changes"
