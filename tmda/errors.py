"""The one error that bad input raises."""


class InputError(ValueError):
    """A file, node or option that cannot be used. The message names the cause and what to do."""
