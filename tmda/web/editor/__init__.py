"""The graph editor, and the data that it is sent."""
