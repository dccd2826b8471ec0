"""A student, as a class folder stores one."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Student:
    """`id` is the name that the class knows a student by. The rest is "" where it is not known.

    The field names are part of the class folder's format. Those that start with `moodle_` hold
    for one assignment only.
    """

    id: str
    name: str = ""
    email: str = ""
    login: str = ""  # Canvas's SIS Login ID, or Moodle's username
    number: str = ""  # Canvas's SIS User ID, or Moodle's ID number
    section: str = ""
    canvas_id: str = ""
    moodle_participant: str = ""  # the N of "Participant N", in a grading worksheet
    worksheet_wording: str = ""  # a stored Wording: Moodle's language outlasts an assignment
    other_id: str = ""  # what a later roster's own column of ids calls them, to match the next one
