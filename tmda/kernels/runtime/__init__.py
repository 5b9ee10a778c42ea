"""Compiling kernels, giving them memory, and running them in slices."""
