"""What `tmda app` hands to Streamlit: the main script, behind a faster way to serve its scripts."""

from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware

from tmda.ui.server.launcher.assets import PackedAssets

app = st.App(Path(__file__).parents[2] / "entry" / "main.py", middleware=[Middleware(PackedAssets)])
