"""Where efficient points may still lie, and the test of whether a path can get there."""
