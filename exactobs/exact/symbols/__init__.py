"""Formulas in real symbols and constants, and the cases within which they are tested."""
