"""Exercises: practise, or answer the set in a link."""

from tmda.ui import shell
from tmda.ui.views.exercises.page import show_page

shell.start_page("Exercises")
show_page()
