"""The app, for `streamlit run app.py`. The pages are in pages/."""

from tmda.ui import shell

shell.navigation().run()
