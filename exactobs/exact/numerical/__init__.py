"""Work in floating point. It suggests gains, forms and warnings, and never decides a verdict."""
