"""A reader for the exact part of MATLAB's language. Nothing in it runs a user's code."""
