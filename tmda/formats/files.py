"""Moved to `common`."""

from tmda.formats.common.files import *  # noqa: F403
