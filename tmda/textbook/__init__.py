"""The algorithms in plain Python, to be read beside their pseudocode.

Each search is a class whose `run` yields one event per meaningful line. Start with `martins.py`,
and go on to `tmda.py`.
"""
