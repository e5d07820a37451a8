"""Linear algebra over Q. The only layer that knows FLINT."""

from .matrix import Matrix, Scalar, hstack, number_text, vstack

__all__ = ["Matrix", "Scalar", "hstack", "number_text", "vstack"]
