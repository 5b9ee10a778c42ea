"""The replay of a long search in the app: its job, and `show_replay` for pages."""
