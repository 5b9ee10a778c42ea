"""Moved to `common`."""

from tmda.formats.common.output import *  # noqa: F403
