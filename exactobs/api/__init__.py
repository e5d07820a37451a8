"""The Python API. Everything that it returns has passed the checker."""
