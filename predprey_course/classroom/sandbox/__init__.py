"""The processes in which students' cells run and their answers are judged: docs/isolation.md.

What `server` imports is in every notebook's memory, so it must import no set and no checker.
"""
