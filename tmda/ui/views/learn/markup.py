"""A lesson's text as Streamlit's Markdown."""

import re
import textwrap


def markdown(text: str) -> str:
    """The stars of γ* and BOA* are no emphasis, and no line breaks in a vector or a formula."""
    plain = re.sub(
        r"(?<=\d,) (?=\d)| (?=[=≥] )|(?<= [=≥]) ", "\u00a0", textwrap.dedent(text).strip()
    )
    return re.sub(r"(γ|BOA)\*", r"\1\\*", plain.replace("γ*(", "γ*\u2060("))
