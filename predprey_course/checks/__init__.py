"""Questions, and the checkers that judge their answers. Nothing here knows a particular set.

    question     Question and QuestionSet
    checker      what all checkers share
    numbers, formulas, functions, words
                 the checkers: Number; Formula and FirstIntegral; Function; Choice and Written
    entries      what Number and Formula share. It reads an answer by its shapes, statements and
                 units, and then each of its expressions, in the student's notation.

This file imports nothing, because a notebook that is being graded holds `namespace` and `trials`.
"""
