"""What `tmda app` hands to Streamlit: main.py, behind a faster way to serve its scripts."""

from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware

from tmda.ui.server.launcher.assets import PackedAssets
from tmda.ui.server.launcher.front_page import HeadStart

app = st.App(
    Path(__file__).with_name("main.py"),
    middleware=[Middleware(PackedAssets), Middleware(HeadStart)],
)
