"""Moved to `common`."""

from tmda.formats.common.options import *  # noqa: F403
