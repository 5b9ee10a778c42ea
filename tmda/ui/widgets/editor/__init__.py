"""The graph editor, as the Build page has it."""
