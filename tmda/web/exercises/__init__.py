"""The one component that asks questions: in the app, on a practice page and in a homework file."""
