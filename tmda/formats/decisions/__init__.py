"""From a table to a `Reading`: the ends, the directions, what is closed and what is minimised.

What an option or the format states is used, and so is what several columns together show of a tool
in `dialects`. Anything else is an assumption, or an `AmbiguityError` if two readings are as likely.
"""
