"""Exploring a finished front: its figures, and narrowing it down to a route."""
