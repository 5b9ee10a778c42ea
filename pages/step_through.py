"""Step through: play an algorithm on a sample or on the visitor's own graph."""

from tmda.ui import shell
from tmda.ui.views.step_through.page import show_page

shell.start_page("Step through")
show_page()
