"""The fronts to everywhere, as a coloured map."""
