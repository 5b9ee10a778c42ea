"""Queries for the compiled kernels: one, many, on a cluster, or recorded for a replay."""
