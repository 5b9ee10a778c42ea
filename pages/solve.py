"""Solve: load a graph of any size, search it, and explore the front."""

from tmda.ui import shell
from tmda.ui.views.solve.page import show_page

shell.start_page("Solve")
show_page()
