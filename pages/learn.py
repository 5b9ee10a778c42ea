"""Learn: short lessons, from dominance to searching from both ends."""

from tmda.ui import shell
from tmda.ui.views.learn.page import show_page

shell.start_page("Learn")
show_page()
