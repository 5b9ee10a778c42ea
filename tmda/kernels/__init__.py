"""The algorithms compiled with Numba. docs/kernels.md says how the parts fit."""
