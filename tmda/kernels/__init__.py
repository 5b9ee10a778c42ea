"""The algorithms compiled with Numba. docs/architecture.md says how the parts fit."""
