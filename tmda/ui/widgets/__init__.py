"""The Python side of what the pages share."""
