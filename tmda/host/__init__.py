"""The machine that tmda runs on: its cores and memory, its shells, and writing its files."""
