"""Keeping a user's text from being run as a formula by a spreadsheet."""

import re

# The start of a formula, or of what a CSV reader takes for a comment.
_FORMULA = re.compile(r"'*(\s*[=+\-@]|[\t\r]|(#+|%+|//)(\s|$))")
_SIGNED_NUMBER = re.compile(r"-\d+(\.\d+)?")


def spreadsheet_safe(text: str) -> str:
    """The text, after an apostrophe if a spreadsheet would take it for a formula."""
    return f"'{text}" if _FORMULA.match(text) and not _SIGNED_NUMBER.fullmatch(text) else text


def without_spreadsheet_guard(text: str) -> str:
    """The inverse of `spreadsheet_safe`."""
    return text[1:] if text.startswith("'") and spreadsheet_safe(text[1:]) == text else text


def csv_cell(text: str) -> str:
    """A user's text as one safe cell. Other separators are quoted too: spreadsheets guess."""
    text = spreadsheet_safe(text)
    return '"' + text.replace('"', '""') + '"' if re.search(r'[",;|\t\r\n]', text) else text
