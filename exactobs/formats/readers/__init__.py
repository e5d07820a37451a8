"""A reader for each form of input: entries, matrices as text or as objects, and files."""
