"""The bounded search, which drops the paths that cannot improve on those already known."""
