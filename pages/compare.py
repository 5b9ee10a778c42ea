"""Compare: two runs side by side, and the paper's experiment on large graphs."""

from tmda.ui import shell
from tmda.ui.views.compare.page import show_page

shell.start_page("Compare")
show_page()
