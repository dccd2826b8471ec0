"""Assigning, grading and returning work, around nbgrader."""
