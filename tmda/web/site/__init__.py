"""The course as a folder of pages that need no server."""
