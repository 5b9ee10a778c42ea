"""Measurements. Run one as `python -m benchmarks.NAME` in a checkout."""
