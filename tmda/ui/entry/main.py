"""The script that `tmda app` runs. Unlike app.py it has no pages/ beside it, which Streamlit would
take over on a cold start."""

from tmda.ui import shell

shell.navigation().run()
