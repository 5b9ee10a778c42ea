"""Build: draw or type a graph, and see its front change."""

from tmda.ui import shell
from tmda.ui.views.build.page import show_page

shell.start_page("Build")
show_page()
