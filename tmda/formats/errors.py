"""Moved to `common`."""

from tmda.formats.common.errors import *  # noqa: F403
