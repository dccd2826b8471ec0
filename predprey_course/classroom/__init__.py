"""Assigning, grading and returning work. Each command is a pipeline, first in its file.

The commands        assign (with handouts and key), grade, mark (with marking_page), export
What is stored      folder, and in it the record of facts, the master, and the runs
One notebook        autograde: submission, then repair, then scoring (in the sandbox), answers
From facts to marks gradebook: enrollment, then ownership, then versions, then results
What comes in       roster, uploads, upload_names
What goes out       summary, platforms, pages (with rendering)
"""
