"""The player. Python records and words a run, and the browser plays it with no server."""
