"""Numbers, expressions and matrices, as text or as Python objects."""
