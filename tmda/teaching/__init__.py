"""Narration, lessons, exercises and grading, all built on traces."""
