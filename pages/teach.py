"""Teach: set homework, grade it, and make a course site."""

from tmda.ui import shell
from tmda.ui.views.teach.page import show_page

shell.start_page("Teach")
show_page()
