"""Plotly figures of large fronts and of maps."""
