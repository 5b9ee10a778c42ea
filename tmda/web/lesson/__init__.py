"""A lesson in the browser, for the Learn page and for the course site."""
