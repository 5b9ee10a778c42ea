"""Exercises: practise, set homework and grade it."""

from tmda.ui import shell
from tmda.ui.views.exercises.page import show_page

shell.start_page("Exercises")
show_page()
