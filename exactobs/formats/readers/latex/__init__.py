"""Matrices as papers write them."""

from .paper import Paper, latex_matrix

__all__ = ["Paper", "latex_matrix"]
